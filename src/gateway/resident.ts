// The life of a process that stays up: it does all input and output and serves what is cached, and workers do the rest.
import type { Server } from "node:net";
import { answer } from "../host/answer.ts";
import { logError } from "../host/log.ts";
import type { HostSettings } from "../host/settings.ts";
import type { Request } from "../web/request.ts";
import type { Response } from "../web/response.ts";
import type { Application } from "./gateway.ts";
import { WorkerPool } from "./worker-pool.ts";

/** FastCGI servers of old ask with SIGUSR1, which would otherwise open Node's debugger. */
const STOP_SIGNALS = ["SIGTERM", "SIGINT", "SIGUSR1"] as const;

export interface ResidentOptions {
  /** Asked at every request, so that an edited control file counts at once. */
  settings(): HostSettings;
  readonly workers: number;
  /** Start workers only as requests need them, and stop after this long without one; 0 for never. */
  readonly onDemand?: { readonly idleSeconds: number };
}

export class Resident implements Application {
  private pool: WorkerPool | undefined;

  constructor(private readonly options: ResidentOptions) {}

  answer(request: Request): Promise<Response> {
    return answer(this.options.settings(), request, (job) => this.workers().produce(job));
  }

  log(message: string): void {
    logError(this.options.settings(), undefined, message);
  }

  /** Serves on listening servers until told to stop, and then finishes the requests in flight. */
  async run(servers: readonly (Server & { closeIdleConnections?(): void })[]): Promise<void> {
    await new Promise<void>((stop) => {
      // A second signal finds no handler, and so ends the process at once.
      for (const signal of STOP_SIGNALS) {
        process.once(signal, stop);
      }
      for (const server of servers) {
        server.on("error", (error) => this.log(`cannot accept a connection: ${error.message}`));
      }
      if (this.options.onDemand === undefined) {
        this.workers();
      } else if (this.options.onDemand.idleSeconds > 0) {
        this.whenIdle(servers, this.options.onDemand.idleSeconds, stop);
      }
    });
    const closed = servers.map((server) => new Promise((resolve) => server.close(resolve)));
    for (const server of servers) {
      server.closeIdleConnections?.();
    }
    await Promise.all(closed);
    // Node never closes descriptor 0, so whoever connects to it from now on waits in vain until we have gone.
    if (this.options.onDemand === undefined) {
      await this.pool?.close();
    }
    process.exit();
  }

  private workers(): WorkerPool {
    const { workers: size, onDemand } = this.options;
    this.pool ??= new WorkerPool({ size, keptReady: onDemand ? 0 : size, log: (message) => this.log(message) });
    return this.pool;
  }

  /** A connection that carries no request is dropped within a minute, so it is enough to count connections. */
  private whenIdle(servers: readonly Server[], seconds: number, stop: () => void): void {
    let open = 0;
    const timer = setTimeout(() => open === 0 && stop(), seconds * 1000);
    for (const server of servers) {
      server.on("connection", (socket) => {
        open++;
        socket.on("close", () => {
          open--;
          timer.refresh();
        });
      });
    }
  }
}
