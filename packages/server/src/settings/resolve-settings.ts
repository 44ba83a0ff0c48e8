import { DEFAULT_LIMITS, invalid, type Limits, mustBe, quote } from "@lantern/core/internal/api";
import type { Kind } from "./kinds.js";
import type { ServerOptions } from "./options.js";
import { flagOf, SETTINGS, type Settings } from "./table.js";

/** A setting, and one that it makes no sense without. */
const NEEDS: [keyof Settings, keyof Settings][] = [
  ["tlsCert", "tlsKey"],
  ["tlsKey", "tlsCert"],
  ["tlsClientCa", "tlsCert"],
  ["tlsClientRole", "tlsClientCa"],
  ["natsUser", "natsPassword"],
  ["natsPassword", "natsUser"],
  ["natsCert", "natsKey"],
  ["natsKey", "natsCert"],
  ["nodeName", "nats"],
  ["natsCreds", "nats"],
  ["natsToken", "nats"],
  ["natsUser", "nats"],
  ["natsCa", "nats"],
  ["natsCert", "nats"],
  ["openId", "rootUsers"],
  ["rootUsers", "openId"],
  ["openIdClientId", "openId"],
  ["openIdAudiences", "openId"],
  ["openIdJwtOnly", "openId"],
  ["openIdAssumeVerified", "openId"],
  ["requireRequestAuthorizers", "openId"],
  ["requireResponseAuthorizers", "openId"],
];

export function resolveSettings(options: Omit<ServerOptions, "clock" | "logger">): Settings {
  const given: Record<string, unknown> = options;
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(SETTINGS, name));
  if (unknown !== undefined) throw invalid(`${quote(unknown)} is not an option of the server`);
  const entries = Object.entries(SETTINGS).map(([name, { kind, fallback }]) => [
    name,
    given[name] === undefined ? fallback : checked(name, kind, given[name]),
  ]);
  const settings = Object.fromEntries(entries) as Settings;
  for (const [name, needed] of NEEDS) {
    if (isSet(settings[name]) && !isSet(settings[needed])) {
      throw invalid(`--${flagOf(name)} needs --${flagOf(needed)}`);
    }
  }
  if (isSet(settings.nats) && isSet(settings.dataDir)) {
    throw invalid("give --nats or --data-dir, not both: a cluster keeps its data in JetStream");
  }
  if (given.sync !== undefined && settings.dataDir === undefined) {
    throw invalid("--sync needs --data-dir");
  }
  if (settings.openIdJwtOnly && !settings.openIdClientId && !isSet(settings.openIdAudiences)) {
    throw invalid("--open-id-jwt-only needs --open-id-client-id or --open-id-audiences");
  }
  return settings;
}

function isSet(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
}

/** `name` is what an error calls the setting, and `shown` what it calls the value. */
export function checked<T>(name: string, kind: Kind<T>, value: unknown, shown: unknown = value): T {
  if (kind.accepts(value)) return value;
  if (kind.secret) throw invalid(`${name} must be ${kind.expected}`);
  throw mustBe(name, kind.expected, Array.isArray(shown) ? shown.map(String).join(",") : shown);
}

export function storeLimitsOf(settings: Settings): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) limits[name] = settings[name];
  return limits;
}
