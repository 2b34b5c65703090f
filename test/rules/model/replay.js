// A repeat gives the first secret or nothing, and nothing to a caller that could not ask afresh.
import { expect } from "vitest";
import { DAY } from "../../support/world.js";
import { actions } from "./actions/index.js";
import { authorityOf } from "./authority.js";
import { reasons } from "./objections.js";

function judgeAfresh({ input, request, secret }, now) {
  const { action, caller, key } = input;
  const who = authorityOf(caller, now);
  const whys = reasons(actions[action]({ ...input, who, now }).objections);
  const isOwnRotation = action === "rotate" && key === caller.key;
  const lacksPermission = !isOwnRotation && whys.some((why) => why === "permission" || why === "admin");
  const isBarred = who.state === "active" && (lacksPermission || request.exceeds?.(who));
  return { action, caller, who, request, secret, whys, isBarred };
}

/** One of the `posts` whose answer held a secret. A step that aims at a refusal gets one, if it can. */
export function chooseReplay({ target, aim }, posts, now) {
  const kept = posts
    .filter(({ input, secret }) => secret && now < input.now + DAY)
    .map((post) => judgeAfresh(post, now));
  const recent = kept.slice(-8);
  return (aim === "refusal" && kept.find(({ isBarred }) => isBarred)) || recent[target.index % recent.length];
}

/** Returns what became of it. */
export function checkReplay({ action, secret, whys, isBarred }, { status, text }) {
  const story = `replay of ${action}, objections [${whys}]: ${text}`;
  if (isBarred) expect([403, 404], story).toContain(status);
  else if (whys.length === 0) expect(status, story).toBeLessThan(300);
  if (status >= 300) return isBarred ? "refused" : "no longer possible";
  expect(text, story).toContain(secret);
  return "done";
}
