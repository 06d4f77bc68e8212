import type { HostSettings } from "../host/settings.ts";

const INHERITED = ["FOSSIL_REPOLIST_TITLE", "FOSSIL_REPOLIST_SHOW"];

/** Adds the variables that Fossil reads from its own environment. `setenv:` overrides them. */
export function withEnvironment(settings: HostSettings): HostSettings {
  const inherited = INHERITED.flatMap((name) => (name in process.env ? [[name, process.env[name]]] : []));
  const environment = { ...Object.fromEntries(inherited), ...settings.site.environment };
  return { ...settings, site: { ...settings.site, environment } };
}
