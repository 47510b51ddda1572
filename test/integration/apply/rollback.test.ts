import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createSite, engines } from '../../support/site.ts';
import { apply, expectTrueHistory, treeOf } from './support.ts';

const edits = `require ${JSON.stringify(fileURLToPath(new URL('random-edits.php', import.meta.url)))};`;
const seed = Number(process.env.VPDB_SEED ?? 1);

describe.each(engines)('rollback on %s', (engine) => {
  it(`returns the tables to what they held at any commit (seed ${seed})`, async () => {
    const site = await createSite({ engine });
    const tables = () => site.php(`${edits} return tracked_tables();`);
    const states = [{ tables: await tables(), commit: site.head() }];
    for (const [step, number] of fc
      .sample(fc.noBias(fc.nat()), { seed: seed * 2 + engines.indexOf(engine), numRuns: 14 })
      .entries()) {
      if (step < 3 || step % 2 === 0) {
        const code = `${edits} mt_srand(${number}); for ($i = 0; $i < 12; $i++) random_edit(); return tracked_tables();`;
        states.push({ tables: await site.php(code, { user: 'admin', admin: true }), commit: site.head() });
        continue;
      }
      const state = states[number % states.length];
      await apply(site, 'rollback', state.commit);
      expect(await tables(), `step ${step}`).toEqual(state.tables);
      expect(treeOf(site), `step ${step}`).toBe(treeOf(site, state.commit));
    }
    await expectTrueHistory(site);
  }, 180000);
});
