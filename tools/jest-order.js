const { default: Sequencer } = require('@jest/test-sequencer');

/** Each takes minutes. On a new machine Jest has no timings, and would start these small files last. */
const SLOW = /(chaos|install|readme|image)\.e2e\.spec\.ts$/;

module.exports = class SlowFirst extends Sequencer {
  sort(tests) {
    const rank = ({ path }) => (SLOW.test(path) ? 0 : /\.(e2e|int)\.spec/.test(path) ? 1 : 2);
    return super.sort(tests).sort((a, b) => rank(a) - rank(b));
  }
};
