import { describe, expect, it } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { TIGER } from '../models.js';

const MODEL_AND_CONTROLLER = TIGER.slice(0, TIGER.indexOf('robustness'));
const withBlock = (lines) => `${MODEL_AND_CONTROLLER}robustness Drift of LeadOfTwo {\n  ${lines}\n}\n`;
const DEAF = 'controller Deaf for Tiger { start n  node n: listen -> n }\nrobustness Drift of Deaf { value >= 9 }\n';

async function opened(text, options = {}) {
  const client = await LspClient.start({ files: { 't.leeway': text }, ...options });
  await client.open('t.leeway');
  return client;
}

async function fix(client, code, title) {
  const diagnostic = await client.diagnostic('t.leeway', (found) => found.code === code);
  await client.perform((await client.actions('t.leeway', diagnostic)).find((action) => action.title.includes(title)));
}

describe('Harden', () => {
  it('adds a controller and a block in one edit, and the report on either block shows both', async () => {
    const text = withBlock('loss 150%');
    const client = await opened(text, { mode: 'manual' });
    await eventually(() => client.titles('t.leeway')).toContain('Harden');
    await client.click('t.leeway', 'Harden');
    expect(client.appliedEdits).toHaveLength(1);
    expect(client.text('t.leeway').startsWith(`${text}\n// As hardened: δ 0.07736 → 0.1636`)).toBe(true);
    expect(client.text('t.leeway')).toMatch(
      /robustness DriftHardened of HardenedLeadOfTwo {\n {2}value >= -9\.68568\d+\n}\n$/,
    );
    expect(client.messages).toEqual([expect.stringMatching(/no controller tolerates 0\.164.*listen when left/)]);
    await eventually(() => client.titles('t.leeway')).toContain('δ = 0.1636');

    const reported = async () => {
      await client.execute('leeway.writeReport', {
        uri: client.uri('t.leeway'),
        name: 'Drift',
        out: client.uri('r.html'),
      });
      const { entries, hardenings } = JSON.parse(
        /type="application\/json"[^>]*>(.*)<\/script>/.exec(client.read('r.html'))[1],
      );
      return [entries.map(({ result }) => result.name), hardenings.length];
    };
    expect(await reported()).toEqual([['Drift', 'DriftHardened'], 1]);
    await client.execute('leeway.writeReport', {
      uri: client.uri('t.leeway'),
      name: 'DriftHardened',
      out: client.uri('h.html'),
    });
    expect(client.read('h.html')).toContain('"focus":"DriftHardened"');
    await client.replace('t.leeway', 'loss 150%', 'loss 15%');
    expect(await reported()).toEqual([['Drift'], 0]);
  });

  it('is the fix for a failed requirement, with the smallest controller that meets it', async () => {
    const client = await opened(withBlock('loss 150%\n  require delta >= 0.1'));
    await fix(client, 'block/require-unmet', 'until');
    expect(client.messages).toEqual([expect.stringMatching(/→ 0\.1386 .* 7 nodes.*requirement is met/)]);
  });

  it('is the fix for a threshold that is missed', async () => {
    const client = await opened(MODEL_AND_CONTROLLER + DEAF);
    await eventually(() => client.titles('t.leeway')).toContain('Harden');
    await fix(client, 'robustness/threshold-out-of-reach', 'Harden');
    expect(client.text('t.leeway')).toContain('// As hardened: δ none → 0.04');
  });

  it('says so, and changes nothing, where nothing is better', async () => {
    const client = await opened(withBlock('loss 10%'), { mode: 'manual' });
    await client.execute('leeway.harden', { uri: client.uri('t.leeway') });
    expect(client.messages).toEqual([expect.stringContaining('Nothing better was found')]);
    expect(client.appliedEdits).toEqual([]);
  });
});
