import { lchownSync } from "node:fs";
import type { HostSettings } from "../host/settings.ts";
import { statOf } from "../web/files.ts";

/** Started as root, the process becomes the owner of what it serves, as Fossil does, and gives that user its socket. */
export function dropPrivileges({ repository, directory }: HostSettings, socket?: string): void {
  const owner = process.getuid?.() === 0 ? statOf(repository ?? directory ?? "") : undefined;
  if (owner === undefined || owner.uid === 0) {
    return;
  }
  if (socket !== undefined) {
    lchownSync(socket, owner.uid, owner.gid);
  }
  process.setgroups?.([owner.gid]);
  process.setgid?.(owner.gid);
  process.setuid?.(owner.uid);
}
