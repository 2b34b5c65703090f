import { setUp } from "./world.js";

export const SEARCH = ["search:query"];

/** `setUp`, with short ways to mint, spend and ask about sessions and credits. */
export async function setUpBudgets(options) {
  const world = await setUp(options);
  const { call, backend, owner } = world;
  const secretOf = (holder) => holder.token ?? holder.secret;
  const send = (holder, route, body, headers) => call(route, { token: secretOf(holder), body, headers });

  async function must(answer) {
    const { status, body, text } = await answer;
    if (status !== 200) throw new Error(text);
    return body;
  }

  const tryMint = (parent, input) =>
    send(parent, "POST /v1/sessions", { ...(parent.secret && { user_id: "u" }), ...input });
  const tryRenew = (parent, { id }) => send(parent, `POST /v1/sessions/${id}/renew`);
  const verify = (holder, requirement) => backend.verify(secretOf(holder), requirement);
  return {
    ...world,
    send,
    tryMint,
    tryRenew,
    verify,
    mint: (parent, input) => must(tryMint(parent, input)),
    renew: (parent, session) => must(tryRenew(parent, session)),
    /** "ok", or the code of the refusal. */
    spend: async (holder, cost = 1, requirement = {}) =>
      (await verify(holder, { cost, ...requirement })).code ?? "ok",
    creditsOf: async ({ api_key_id }) => (await owner.api.keys.get(api_key_id)).credits,
    sessionsOf: async (holder, query = "") => (await must(send(holder, `GET /v1/sessions${query}`))).data,
  };
}

/** Such as "403 escalation_denied", or "200". */
export async function statusOf(answer) {
  const { status, code } = await answer;
  return code ? `${status} ${code}` : String(status);
}
