import { describeWithKafka } from '@cartwire/testing';
import { runTool } from '../rig/run-tool.fixture';

describeWithKafka('the short chaos run', () => {
  // Three brokers would double its time, and the log's own tests kill and move leaders.
  const scenarios = ['kill', 'rolling', 'postgres', 'broker', 'hanging'];

  test('loses nothing and breaks no promise', async () => {
    const rows = await runTool('chaos', ['--short', '--json', ...scenarios]);
    expect(rows).toMatchObject(scenarios.map(() => ({ lost: 0, breaches: [] })));
    for (const { published } of rows) expect(published).toBeGreaterThanOrEqual(600);
  }, 600_000);
});
