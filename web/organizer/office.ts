// What every part of the organizer's page reaches for: its worker and its host.
import { connect } from "../common/calls.js";
import { hostAddress, readConfig } from "../common/config.js";
import type { OrganizerCalls } from "./worker.js";

/** The worker's file, beside this script. The build fills it in. */
declare const WORKER_FILE: string;

export const config = readConfig();

export const office = connect<OrganizerCalls>(
  new Worker(new URL(WORKER_FILE, import.meta.url), { type: "module" }),
);

// If the worker cannot start, the first call that a visitor makes will say so.
office.start(hostAddress(config), config.trust, config.relays).catch(() => {});
