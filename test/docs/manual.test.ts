import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { scratch } from '../cli/support.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
const fencesOf = (page) =>
  [...textOf(page).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)].map(([, language, file, body]) => ({
    language,
    file,
    body,
  }));
const isRunnable = ({ language, file }) => ['console', 'js'].includes(language) || file !== '';

/** `…` stands for anything. */
const patternOf = (shown) => new RegExp(`^${shown.split(/…\n?/).map(RegExp.escape).join('[^]*')}$`);

function runTranscript(body, leeway) {
  const steps = body
    .split(/^\$ /m)
    .slice(1)
    .map((step) => /(.*)\n([^]*)/.exec(step).slice(1));
  steps.forEach(([command, shown], index) => {
    if (command === 'echo $?') return;
    const { status, stdout } = leeway(command.replace(/^leeway /, ''));
    expect(stdout).toMatch(patternOf(shown));
    expect(status).toBe(steps[index + 1]?.[0] === 'echo $?' ? Number(steps[index + 1][1]) : 0);
  });
}

/** A program's comments show what it prints. */
function runProgram(body, { folder, path }) {
  mkdirSync(path('node_modules'));
  symlinkSync(resolve(), path('node_modules/pomdp-leeway'), 'junction');
  const env = { ...process.env, FORCE_COLOR: '0' };
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', body], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  expect(printed.trimEnd().split('\n')).toEqual(body.match(/(?<=\/\/ ).*/g));
}

describe('the manual', () => {
  it.each(PAGES.filter((page) => fencesOf(page).some(isRunnable)))('%s shows what its examples print', (page) => {
    const place = scratch();
    cpSync('examples', place.path('examples'), { recursive: true });
    for (const { language, file, body } of fencesOf(page).filter(isRunnable)) {
      if (file) appendFileSync(place.path(file), body);
      else if (language === 'js') runProgram(body, place);
      else runTranscript(body, place.leeway);
    }
  });

  it('links only to pages and headings that exist', () => {
    const anchorsOf = (page) =>
      textOf(page)
        .match(/(?<=^#+ ).*/gm)
        .map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\p{L}\d -]/gu, '')
            .replaceAll(' ', '-'),
        );
    const broken = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/\]\(([\w./-]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [`${page}: ${link}`];
      }),
    );
    expect(broken).toEqual([]);
  });

  it('states the limits', () => {
    for (const [name, limit] of Object.entries(DEFAULT_LIMITS)) {
      expect(textOf('docs/command.md')).toContain(`| \`${name}\` | ${limit.toLocaleString('en-US')} |`);
    }
  });

  it.each(['generate-docs', 'paper-figures'])('is up to date with %s', (script) => {
    expect(spawnSync(process.execPath, [`scripts/${script}.mjs`, '--check'], { encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});
