import { copyFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { borrowRepository, REPOSITORIES_KEPT } from "../../src/host/repository-pool.ts";
import { isProcessTainted, TimeLimit } from "../../src/host/time-limit.ts";
import { scratchFolder } from "../support/scratch.ts";
import { newRepository } from "../support/site.ts";

describe("the time limit", () => {
  it("leaves no write, transaction or lock behind when it stops work", async () => {
    const other = newRepository();
    const { repo, abandon, release } = borrowRepository(other.path, false);
    const limit = new TimeLimit(0.05, abandon);
    const endless = () =>
      repo.transaction(() => {
        for (;;) {
          repo.config.set("project-name", "Half done");
        }
      });
    await expect(limit.spend(async () => limit.guard(endless))).rejects.toThrow("time limit of 0.05 s");
    other.sql.exec("PRAGMA busy_timeout = 0");
    other.config.set("written", "afterwards");
    expect([other.config.projectName, isProcessTainted()]).toEqual(["Test Project", true]);
    release();
    expect(repo.sql.database.open).toBe(false);
  });

  it("leaves repeatable work, and no other, to a watchdog that is always armed", async () => {
    const limit = new TimeLimit(0.01, () => {}, { isAlwaysArmed: true, arm() {}, disarm() {} });
    const slow = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
    expect(await limit.spend(async () => limit.guard(slow, true))).toBe("timed-out");
    await expect(limit.spend(async () => limit.guard(slow, false))).rejects.toThrow("time limit");
  });

  it("counts the making of a stream, but not the waits between its pieces", async () => {
    const clock = vi.spyOn(process, "uptime").mockReturnValue(0);
    const watchdog = { arm: vi.fn(), disarm() {} };
    const limit = new TimeLimit(10, () => {}, watchdog);
    await limit.spend(() => limit.wait(async () => clock.mockReturnValue(9.5)));
    clock.mockReturnValue(100);
    await expect(limit.spend(() => limit.wait(() => new Promise(() => {})))).rejects.toThrow("time limit");
    clock.mockRestore();
    expect(watchdog.arm.mock.calls).toEqual([[10_000], [500]]);
  });
});

describe("the pool of repositories", () => {
  function use(path) {
    const { repo, release } = borrowRepository(path, false);
    release();
    return repo;
  }

  it("reuses a connection until its file is replaced", () => {
    const { path } = newRepository();
    const first = use(path);
    expect(use(path)).toBe(first);
    renameSync(newRepository().path, path);
    expect(use(path)).not.toBe(first);
    expect(first.sql.database.open).toBe(false);
  });

  it.each(["DELETE", "WAL"])("shows a setting as it was last written by anyone, in journal mode %s", (mode) => {
    const other = newRepository();
    other.sql.exec(`PRAGMA journal_mode = ${mode}`);
    const names = [use(other.path).config.projectName];
    other.config.set("project-name", "Theirs");
    const repo = use(other.path);
    names.push(repo.config.projectName);
    repo.config.set("project-name", "Ours");
    names.push(repo.config.projectName);
    const undone = () => {
      repo.config.set("project-name", "Undone");
      throw new Error(repo.config.projectName);
    };
    expect(() => repo.transaction(undone)).toThrow("Undone");
    expect([...names, repo.config.projectName]).toEqual(["Test Project", "Theirs", "Ours", "Ours"]);
  });

  it("keeps only a few open, but closes none that is in use", () => {
    const [{ path }, folder] = [newRepository(), scratchFolder()];
    const held = borrowRepository(path, false);
    const used = Array.from({ length: 2 * REPOSITORIES_KEPT }, (_, number) => {
      copyFileSync(path, join(folder, `${number}.fossil`));
      return use(join(folder, `${number}.fossil`));
    });
    expect(used.filter(({ sql }) => sql.database.open)).toHaveLength(REPOSITORIES_KEPT);
    expect(held.repo.config.projectName).toBe("Test Project");
  });
});
