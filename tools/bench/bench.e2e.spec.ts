import { describeWithKafka } from '@cartwire/testing';
import { runTool } from '../rig/run-tool.fixture';

describeWithKafka('the benchmark', () => {
  test('measures and verifies a few seconds of load, and ends by itself', async () => {
    const options = ['--scale', '0.02', '--rounds', '1', '--json'];
    const report = await runTool('bench', ['http', 'kafka', 'fan-out', ...options]);
    expect(report.cases.map(({ median }: any) => median.deliveries)).toEqual([
      expect.any(Number),
      1200,
      1200,
    ]);
    for (const { median } of report.cases) expect(median.shareOfBare).toBeGreaterThan(0);
    expect(report.signaturesVerified).toBeGreaterThan(0);
  }, 300_000);
});
