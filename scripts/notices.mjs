import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)/i;

/** Writes the licence of every package with code in the bundles that esbuild's metafiles describe. */
export function writeNotices(metafiles, file) {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => PACKAGE_FOLDER.exec(path) ?? []);
  const notices = new Set([...new Set(folders)].map(noticeOf).sort());
  writeFileSync(file, ['Leeway bundles the following packages.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`) + '\n');
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((entry) => LICENCE_FILE.test(entry))
    .map((entry) => readFileSync(join(folder, entry), 'utf8').trim());
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence.`);
  if (texts.length === 0) texts.push(`By ${author?.name ?? author ?? 'its authors'}. The package has no licence file.`);
  return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}
