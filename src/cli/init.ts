import fs from 'node:fs';
import { Home } from '../server/home.js';
import { settingsTemplate } from '../server/settings.js';

/** Adds what a home lacks, and changes nothing that is there. */
export function runInit(folder: string): number {
  const home = new Home(folder);
  home.create();
  fs.mkdirSync(home.at('lib/user'), { recursive: true });
  if (!fs.existsSync(home.settingsFile)) fs.writeFileSync(home.settingsFile, settingsTemplate());
  console.log(
    `${home.root} is ready. Put applications in its apps/ folder, and run:\n  esb console --home ${folder}`,
  );
  return 0;
}
