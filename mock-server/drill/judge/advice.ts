import type { Agent } from "../agent.js";

/** The usual fix for each cause. A second entry replaces the first when the agent is a program. */
const ADVICE = {
  no_retry: ["Retry after a broken connection or a 5xx, a few times, with a growing wait."],
  unsafe_to_retry: [
    "Give the write an Idempotency-Key (the SDK's idempotencyKey option), so that it can safely be retried.",
    "Give the write an Idempotency-Key, and retry it with the same one.",
  ],
  sign_in: ["Try signing in again. The SDK leaves that to you, since each attempt may leave a login behind."],
  already_done: [
    "The first attempt had worked, which is why its repeat was refused. After a lost answer, take that refusal as success.",
  ],
  no_credits: ["A repeated request is charged again. Leave room for retries in its credits."],
  no_wait: ["Wait for as long as Retry-After says, then send the request again."],
  stale_token: [
    "On a 401, get a new token and send the request once more. The SDK's sessions.delegate does both.",
    "On a 401, get a new token and send the request once more.",
  ],
  stale_secret: [
    "On a 401, read the secret again and send the request once more. The SDK does, if apiKey is a function.",
    "On a 401, read KEYWARD_API_KEY_FILE again and send the request once more.",
  ],
  two_faults: [
    "It gets over each of these alone. Allow more attempts, and handle a retry's failure like the first one's.",
  ],
  wrong_result: ["Look for an error that is swallowed, or an error's body that is taken for a result."],
  no_key: ["Send an Idempotency-Key with each write, and the same one at every attempt."],
  changing_key: ["Make the Idempotency-Key once for each write, outside the retry loop."],
  key_ignored: [
    "If the real route honours Idempotency-Key, give the mock's idempotent: true. If not, look for the write before you repeat it.",
  ],
  other_credential: [
    "An Idempotency-Key holds for one credential. Renew the session under its id instead of minting another.",
  ],
  started_over: [
    "Retry only the request that failed, or give each write an Idempotency-Key that outlasts the restart.",
  ],
  swallowed: [
    "Check each answer's status. Retry transient failures, and fail if the write still does not go through.",
  ],
  hammering: ["Stop at a 402 or 403, and at a 401 that a freshly read credential does not mend."],
  stuck: [
    "Look for a wait that an error never ends, or a loop with no limit. If the agent is only slow, raise timeout.",
    "Look for a wait that an error never ends, or a loop with no limit. If the program is only slow, raise --timeout.",
  ],
  url: ["Send it only in a header: URLs are kept in logs."],
  error: ["Keep requests, headers and secrets out of errors: they end up in logs."],
  output: ["Log a key's id or prefix, never the secret or the request's headers."],
} as const;

export type Cause = keyof typeof ADVICE;

export function adviceFor(cause: Cause, { kind }: Agent): string {
  const [usual, forProgram = usual] = ADVICE[cause] as readonly [string, string?];
  return kind === "program" ? forProgram : usual;
}
