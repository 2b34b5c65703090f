import { createRemoteGuard, mcpGuard } from "keyward/guard";
import { createMock } from "keyward/mock";

export const RESOURCE = "https://tools.example.com/mcp";
export const METADATA = "https://tools.example.com/.well-known/oauth-protected-resource/mcp";
export const [LEGAL, CONTRACTS] = ["dset_legal_001", "dset_legal_002"];

const TOOLS = {
  ping: {},
  search: { scopes: ["search:query"], cost: 5, dataset: (args) => args.dataset_id },
  write: { scopes: ["objects:write", "runs:write"] },
  crawl: { cost: async (args) => args.pages },
  größe: { cost: 0 },
};

export const message = (method, params) => ({ jsonrpc: "2.0", id: 1, method, params });
export const toolCall = (name, args) => message("tools/call", { name, arguments: args });
export const search = (dataset_id = LEGAL) => toolCall("search", { dataset_id });

export const GUARDS = {
  "in process": async (mock) => mock,
  async remote(mock, owner, onError) {
    const { secret } = await owner.keys.create({ name: "verifier", scopes: ["keys:verify"] });
    return createRemoteGuard({
      baseUrl: mock.baseUrl,
      apiKey: secret,
      fetch: mock.fetch,
      retries: 0,
      onError,
    });
  },
};

/** A guarded handler that keeps what reaches it in `seen`, and a token whose key has 100 credits and `search:query`. */
export async function setUp({ guard = "in process", options, answer = () => Response.json({}) } = {}) {
  const errors = [];
  const onError = (error) => errors.push(error);
  const mock = await createMock({ now: "2030-01-01T00:00:00Z", onError });
  const owner = mock.client({ token: mock.fixtures.acme.users.owner.token });
  const key = await owner.keys.create({ name: "agent", scopes: ["search:query"], credits: { limit: 100 } });

  const seen = [];
  const handle = mcpGuard(
    await GUARDS[guard](mock, owner, onError),
    { resource: RESOURCE, tools: TOOLS, ...options },
    async (request, context, ...rest) => {
      seen.push({ ...context, request, rest, text: await request.text() });
      return answer(request);
    },
  );

  async function tokenFor(resource) {
    const form = {
      grant_type: "client_credentials",
      client_id: key.api_key_id,
      client_secret: key.secret,
      resource,
    };
    const init = { method: "POST", body: new URLSearchParams(form) };
    return (await (await mock.fetch(`${mock.baseUrl}/v1/oauth/token`, init)).json()).access_token;
  }
  const token = await tokenFor(RESOURCE);

  /** Anything but a plain object or an array is sent as it is. */
  const init = (body, { headers, ...rest } = {}) => ({
    method: "POST",
    duplex: "half",
    body: [Object, Array].includes(body?.constructor) ? JSON.stringify(body) : body,
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json", ...headers },
    ...rest,
  });
  const send = (body, more) => handle(new Request(RESOURCE, init(body, more)));
  const spent = async () => 100 - (await owner.keys.get(key.api_key_id)).credits.remaining;
  return { mock, owner, key, token, tokenFor, handle, init, send, seen, spent, errors };
}

/** `"200"`, or the status and code of a refusal. */
export async function outcome(sent) {
  const response = await sent;
  return response.ok ? String(response.status) : `${response.status} ${(await response.json()).code}`;
}
