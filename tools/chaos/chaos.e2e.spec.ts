import { describeWithKafka } from '@cartwire/testing';
import { runTool } from '../rig/run-tool.fixture';

describeWithKafka('the short chaos run', () => {
  // The rest would double its time. The log's own tests replace replicas, and kill and move leaders.
  const scenarios = ['kill', 'postgres', 'broker', 'hanging'];

  test('loses nothing and breaks no promise', async () => {
    const rows = await runTool('chaos', ['--short', '--json', ...scenarios]);
    expect(rows).toMatchObject(scenarios.map(() => ({ lost: 0, breaches: [] })));
    for (const { published } of rows) expect(published).toBeGreaterThanOrEqual(600);
  }, 600_000);
});
