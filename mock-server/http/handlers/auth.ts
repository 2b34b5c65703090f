import type { AccessToken } from "../../../src/generated/models.js";
import { signAccessToken } from "../../core/logins/access-token.js";
import { preparePasswordChange } from "../../core/logins/change-password.js";
import { endLogin, findOwnLogin, type IssuedLogin, listLogins } from "../../core/logins/logins.js";
import { refresh } from "../../core/logins/refresh.js";
import { logIn, loginTokenView, signUp } from "../../core/logins/sign-in.js";
import { meView } from "../../core/tenants.js";
import { clearRefreshCookie, setRefreshCookie } from "../cookie.js";
import type { Exchange } from "../exchange.js";
import type { Handlers } from "./types.js";

function answerWithCookie(exchange: Exchange, issued: IssuedLogin): Promise<AccessToken> {
  setRefreshCookie(exchange, issued);
  return signAccessToken(exchange.core, issued.login);
}

export const authHandlers = {
  signup: { open: async (exchange, { body }) => loginTokenView(await signUp(exchange, body)) },
  login: { open: async (exchange, { body }) => loginTokenView(await logIn(exchange, body, "token")) },
  createAccessToken: {
    open: async (exchange, { body }) => answerWithCookie(exchange, await logIn(exchange, body, "cookie")),
  },
  refreshAccessToken: {
    read: async ({ core }, _, exchange, admission) =>
      answerWithCookie(exchange, await refresh(core, admission)),
  },
  logout: {
    async write(write, _, exchange) {
      const login = await findOwnLogin(write, write.caller.principal.credential_id);
      await endLogin(write, login);
      if (login.kind === "cookie") clearRefreshCookie(exchange);
    },
  },
  listLogins: { read: (read, { query }) => listLogins(read, query) },
  endLogin: { write: async (write, { params }) => endLogin(write, await findOwnLogin(write, params.id)) },
  getMe: { read: ({ caller }) => meView(caller) },
  changePassword: {
    prepare: ({ caller }, { body }, exchange) => preparePasswordChange(exchange, caller, body),
  },
} satisfies Partial<Handlers>;
