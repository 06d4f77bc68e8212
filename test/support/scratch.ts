import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const folders = [];

afterAll(() => {
  for (const folder of folders) {
    rmSync(folder, { recursive: true, force: true });
  }
});

/** A new folder that other users can enter, removed after the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "shale-test-"));
  chmodSync(folder, 0o755);
  folders.push(folder);
  return folder;
}
