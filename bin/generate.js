// Writes the files that are derived from the declarations. With --check, it only says which are stale.
import fs from 'node:fs';
import path from 'node:path';
import { elementPages, errorCodesPage } from '#dist/cli/reference/pages.js';
import { Vocabulary } from '#dist/cli/reference/vocabulary.js';
import { schemaFiles } from '#dist/cli/reference/xsd.js';
import { settingsTemplate } from '#dist/server/settings.js';

const [first, second] = process.argv.slice(2);
const isCheck = first === '--check';
const root = (isCheck ? second : first) ?? path.dirname(import.meta.dirname);

const vocabulary = await Vocabulary.load();
const wanted = new Map([
  ['conf/esb.properties', settingsTemplate()],
  ['docs/error-codes.md', errorCodesPage()],
]);
for (const [folder, files] of [
  ['schemas', schemaFiles(vocabulary)],
  ['docs/elements', elementPages(vocabulary)],
]) {
  const present = fs.existsSync(path.join(root, folder)) ? fs.readdirSync(path.join(root, folder)) : [];
  for (const name of [...present, ...files.keys()]) wanted.set(`${folder}/${name}`, files.get(name));
}

for (const [name, content] of wanted) {
  const file = path.join(root, name);
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === content) continue;
  if (isCheck) {
    console.error(`${name} is stale. Run "npm run generate".`);
    process.exitCode = 1;
  } else if (content === undefined) {
    fs.rmSync(file);
  } else {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}
