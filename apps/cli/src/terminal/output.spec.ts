import { printable } from './output';

it("shows control characters in others' text, and keeps lines and letters", () => {
  expect(printable('\x1b[2Jgone\r\nZoë \x9b🛒')).toBe('\\u001b[2Jgone\\u000d\nZoë \\u009b🛒');
});
