export const GRANT = { grant_type: "client_credentials" };
export const TOOLS = "https://tools.example.com/mcp";

export function basic({ api_key_id, secret }) {
  return { authorization: `Basic ${btoa(`${api_key_id}:${secret}`)}` };
}

export function inBody({ api_key_id, secret }) {
  return { client_id: api_key_id, client_secret: secret };
}

/** The OAuth routes of a world. Each answer also has `outcome`: its status, and its error if it has one. */
export function oauthOf({ call }) {
  async function post(route, form, headers) {
    const answer = await call(`POST /v1/oauth/${route}`, {
      raw: String(new URLSearchParams(form)),
      headers: { "content-type": "application/x-www-form-urlencoded", ...headers },
    });
    return { ...answer, outcome: [answer.status, answer.body?.error].join(" ").trim() };
  }
  const grant = (key, form) => post("token", { ...GRANT, ...form }, basic(key));
  return {
    post,
    grant,
    tokenOf: async (key, form) => (await grant(key, form)).body.access_token,
    introspect: (key, token, form) => post("introspect", { token, ...form }, basic(key)),
    revoke: (key, token) => post("revoke", { token }, basic(key)),
  };
}
