import path from 'node:path';

/** Whether `file` lies below `folder`, going by the names alone. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return (
    relative !== '' &&
    relative !== '..' &&
    !relative.startsWith(`..${path.sep}`) &&
    !path.isAbsolute(relative)
  );
}

/** The folder that holds `package.json`, `schemas/` and `dist/`. */
export const PACKAGE_ROOT: string = path.resolve(import.meta.dirname, '../..');
