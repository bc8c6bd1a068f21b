/** Names each suite that was skipped for want of a tool, and ends the run with one line of totals. */
module.exports = class Totals {
  onRunComplete(_contexts, results) {
    const skipped = results.testResults
      .flatMap((file) => file.testResults)
      .filter(({ status }) => status === 'pending')
      .flatMap(
        ({ ancestorTitles }) => ancestorTitles.find((title) => title.includes(': needs ')) ?? [],
      );
    // A file that could not even load has no tests to count, and must not look like a pass.
    const failed = results.numFailedTests + results.numRuntimeErrorTestSuites;
    const lines = [
      ...[...new Set(skipped)].map((title) => `Skipped ${title}`),
      `${results.numPassedTests} passed, ${failed} failed, ${results.numPendingTests + results.numTodoTests} skipped`,
    ];
    // Jest prints its own summary after every reporter's.
    process.once('exit', () => process.stdout.write(`${lines.join('\n')}\n`));
  }
};
