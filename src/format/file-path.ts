/** Whether Fossil accepts a path in a check-in: relative, with no backslash, and no part that is empty, `.` or `..`. */
export function isLegalPath(path: string): boolean {
  return !/\\|(?:^|\/)\.{0,2}(?:\/|$)/.test(path);
}
