import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { ShaleError, Unavailable } from "../format/errors.ts";
import type { Job } from "../host/answer.ts";
import { timeIsUp } from "../host/time-limit.ts";
import type { Response } from "../web/response.ts";
import { streamOf } from "../web/stream.ts";
import { GRACE_MS } from "./watchdog.ts";
import { type Order, READY, type Report, WORKER_WORD } from "./worker-messages.ts";

/** Still the running program after an upgrade has replaced its file, and after root has given up the right to it. */
const OWN_EXECUTABLE = "/proc/self/exe";

const LONGEST_TIMER_MS = 2 ** 31 - 1;

interface Awaited {
  resolve(report: Report): void;
  reject(error: Error): void;
}

/** A server's hold on one worker. It is killed if it does not report within a job's time limit. */
export class WorkerProcess {
  /** A retired worker takes no more jobs, and ends when its last reply has been sent. */
  state: "starting" | "ready" | "retired" | "ended" = "starting";
  hasStarted = false;
  /** How many replies it is still making, streams included. */
  openReplies = 0;
  readonly ended: Promise<string>;

  private readonly child: ChildProcess;
  private readonly awaited = new Map<number, Awaited>();
  private nextId = 0;

  constructor(onReady: () => void) {
    const executable = existsSync(OWN_EXECUTABLE) ? OWN_EXECUTABLE : process.execPath;
    // In a group of its own, so that the programs that it has started can be killed with it.
    this.child = spawn(executable, [WORKER_WORD], {
      argv0: process.execPath,
      stdio: ["ignore", 2, 2, "ipc"],
      serialization: "advanced",
      detached: true,
    });
    this.child.on("message", (message: Report | typeof READY) => {
      if (message !== READY) {
        this.awaited.get(message.id)?.resolve(message);
      } else if (this.state === "starting") {
        this.state = "ready";
        this.hasStarted = true;
        onReady();
      }
    });
    this.ended = new Promise<string>((resolve) => {
      this.child.on("exit", (code, signal) => resolve(signal ?? `exit status ${code}`));
      this.child.on("error", (error) => resolve(error.message));
    }).then((cause) => this.noteEnd(cause));
  }

  async produce(job: Job): Promise<Response> {
    const id = this.nextId++;
    const seconds = job.settings.site.timeout ?? 0;
    this.openReplies++;
    const { head, bytes } = await this.ask({ kind: "produce", id, job }, seconds);
    if (bytes !== undefined) {
      this.closeReply();
      return { ...head, body: bytes } as Response;
    }
    const read = async (): Promise<Uint8Array | undefined> => {
      const piece = await this.ask({ kind: "read", id }, seconds);
      if (piece.failure !== undefined) {
        throw new ShaleError(piece.failure);
      }
      return typeof piece.bytes === "string" ? Buffer.from(piece.bytes) : piece.bytes;
    };
    const close = (): void => {
      this.send({ kind: "close", id });
      this.closeReply();
    };
    return { ...head, body: streamOf(read, close) } as Response;
  }

  retire(): void {
    if (this.state !== "ended") {
      this.state = "retired";
    }
    if (this.openReplies === 0 && this.child.connected) {
      this.child.disconnect();
      // It may be stuck in work that a page left running.
      setTimeout(() => this.kill(), GRACE_MS).unref();
    }
  }

  private closeReply(): void {
    this.openReplies--;
    if (this.state === "retired") {
      this.retire();
    }
  }

  private async ask(order: Order, seconds: number): Promise<Report> {
    let timer: NodeJS.Timeout | undefined;
    try {
      const report = await new Promise<Report>((resolve, reject) => {
        if (this.state === "ended") {
          throw lost("had ended");
        }
        const giveUp = (): void => {
          this.kill();
          reject(timeIsUp(seconds));
        };
        timer = seconds > 0 ? setTimeout(giveUp, Math.min(seconds * 1000 + GRACE_MS, LONGEST_TIMER_MS)) : undefined;
        this.awaited.set(order.id, { resolve, reject });
        this.send(order);
      });
      if (report.isTainted) {
        this.retire();
      }
      return report;
    } finally {
      clearTimeout(timer);
      this.awaited.delete(order.id);
    }
  }

  private send(order: Order): void {
    this.child.send(order, (error) => error && this.kill());
  }

  private kill(): void {
    if (this.state === "ended" || this.child.pid === undefined) {
      return;
    }
    this.state = "retired";
    try {
      process.kill(-this.child.pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  }

  private noteEnd(cause: string): string {
    this.state = "ended";
    for (const { reject } of this.awaited.values()) {
      reject(lost(`ended (${cause})`));
    }
    return cause;
  }
}

function lost(how: string): Unavailable {
  return new Unavailable("The server failed while it worked on this request.", { detail: `its worker ${how}` });
}
