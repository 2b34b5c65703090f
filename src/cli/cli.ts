import { clientFrom } from "../client.js";
import type { Client, ClientEvent, Credentials } from "../index.js";
import { fail } from "../terminal/failure.js";
import { warn } from "../terminal/messages.js";
import { Output } from "../terminal/output.js";
import {
  DEFAULT_PROFILE,
  findTarget,
  loginCommand,
  type Target,
  type TargetFlags,
} from "./settings/target.js";

interface GlobalFlags extends TargetFlags {
  output?: "table" | "json";
}

/** A retry that waits less than this many milliseconds is not reported. */
const NOTICEABLE_WAIT = 2000;

/** What one run of the command knows. */
export class Cli {
  flags: GlobalFlags = {};
  /** Set once a command has needed it. */
  target: Target | undefined;
  hasSentChange = false;

  get output(): Output {
    return new Output(this.flags.output === "json");
  }

  async findTarget(): Promise<Target> {
    this.target ??= await findTarget(this.flags);
    return this.target;
  }

  /** A client with the credential in force. */
  async client(): Promise<Client> {
    const target = await this.findTarget();
    if (target.failedCredential)
      fail(
        "configuration",
        `${target.failedCredential}. To use a stored login instead, pass --profile ${target.profile}.`,
      );
    const { kind, secret } = target.credential ?? notLoggedIn(target);
    return this.clientAs(kind === "api_key" ? { apiKey: secret } : { token: secret });
  }

  async clientAs(credentials: Credentials): Promise<Client> {
    const { url } = await this.findTarget();
    // `findTarget` has already refused plain HTTP unless it is allowed.
    return clientFrom({
      ...credentials,
      baseUrl: url,
      allowInsecureHttp: true,
      onEvent: (event) => this.observe(event),
    });
  }

  private observe(event: ClientEvent): void {
    if (event.type === "request" && event.method !== "GET") this.hasSentChange = true;
    if (event.type !== "retry") return;
    const wait = `Trying again in ${Math.max(1, Math.round(event.wait / 1000))} s; Ctrl-C stops.`;
    if (event.code === "rate_limited") warn(`The rate limit is spent. ${wait}`);
    else if (event.code === "timeout") warn(`The server did not answer in time. ${wait}`);
    else if (event.wait > NOTICEABLE_WAIT) warn(`The server is unavailable. ${wait}`);
  }
}

export function notLoggedIn(target: Target): never {
  const { url, profile, otherUrls } = target;
  const elsewhere = otherUrls.length
    ? ` What profile "${profile}" holds is only for ${otherUrls.join(" and ")}.`
    : "";
  const orVariable = profile === DEFAULT_PROFILE ? ", or set KEYWARD_API_KEY" : "";
  return fail(
    "authentication",
    `Not logged in to ${url}.${elsewhere} Run \`${loginCommand(target)}\`${orVariable}.`,
  );
}
