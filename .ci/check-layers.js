// Checks that imports point down the list of layers, and that modules meet only through their index.
import fs from 'node:fs';
import path from 'node:path';

const LAYERS = [
  'index.ts',
  'cli',
  'management',
  'server',
  'host',
  'application',
  'modules',
  'sdk',
  'config',
  'engine',
  'languages',
  'storage',
  'payload',
  'base',
];
const SPECIFIER = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*['"](\.[^'"]*)['"]/g;

function faultOf(importer, imported) {
  const [from, to] = [importer, imported].map((file) => file.replace(/\.js$/, '.ts').split('/'));
  const unknown = [from[0], to[0]].find((layer) => !LAYERS.includes(layer));
  if (unknown) return `${unknown} is not a layer`;
  if (LAYERS.indexOf(to[0]) < LAYERS.indexOf(from[0]))
    return `${from[0]} may not import from ${to[0]}, which is above it`;
  const entersModule = to[0] === 'modules' && (from[0] !== 'modules' || from[1] !== to[1]);
  if (entersModule && to.slice(2).join('/') !== 'index.ts')
    return `the module ${to[1]} is reached only through its index.ts`;
  return undefined;
}

const root = process.argv[2] ?? 'src';
const files = fs
  .readdirSync(root, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll(path.sep, '/'));
let imports = 0;
for (const file of files) {
  for (const [, specifier] of fs.readFileSync(path.join(root, file), 'utf8').matchAll(SPECIFIER)) {
    const fault = faultOf(file, path.posix.join(path.posix.dirname(file), specifier));
    imports++;
    if (!fault) continue;
    console.error(`${path.join(root, file)}: imports ${specifier}, but ${fault}`);
    process.exitCode = 1;
  }
}
if (imports === 0) throw new Error(`No import was found in ${root}, so nothing was checked`);
console.log(`Checked ${imports} imports in ${files.length} files`);
