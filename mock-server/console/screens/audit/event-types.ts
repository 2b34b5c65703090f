import type { Tone } from "../../ui/cells.js";

/** The types that the filter suggests. The table shows any type that the server sends. */
export const EVENT_TYPES = Object.entries({
  key: "created updated rotated revoked",
  session: "created revoked",
  robot: "created",
  robot_token: "created revoked",
  membership: "created updated removed",
  invitation: "created accepted revoked",
  dataset: "created updated deleted",
  tenant: "created updated",
  login: "succeeded failed ended",
  password: "changed",
  refresh: "reused",
  access: "denied",
}).flatMap(([subject, verbs]) => verbs.split(" ").map((verb) => `${subject}.${verb}`));

export function toneOf(type: string): Tone {
  return /\.(failed|denied|reused)$/.test(type) ? "bad" : "plain";
}
