import type { Client } from "../client.js";
import type { RequestOptions } from "../config/options.js";
import { readSecret } from "../credentials/given.js";
import { loginCredential } from "../credentials/login.js";
import type { Login, LoginInput, LoginToken, Me, PasswordInput, SignupInput } from "../generated/models.js";
import type { List } from "../transport/list.js";
import { data, done, pages, withSecret } from "../transport/unwrap.js";
import type { Context } from "./context.js";
import type { PageQuery } from "./queries.js";

/** The options of `signIn`. */
export interface SignInOptions extends RequestOptions {
  /**
   * Outside a browser: given each new refresh token, to store for `resume`. Store every one,
   * because resuming from one that was replaced over a minute ago ends the login.
   */
  onRefreshToken?(refreshToken: string): unknown;
}

/** The options of `resume`. */
export interface ResumeOptions extends SignInOptions {
  /** The last one that `onRefreshToken` was given. Default: the browser's cookie, or this client's own. */
  refreshToken?: string;
}

/** The places where the caller is signed in. */
export interface Logins {
  /** The caller's own live logins. */
  list(query?: PageQuery, options?: RequestOptions): List<Login>;
  /** Ends one of them, with all its tokens. */
  revoke(loginId: string, options?: RequestOptions): Promise<void>;
}

/** Humans' logins, and who any credential is. */
export interface Auth {
  /**
   * Makes a tenant and its owner or, with `invitation_token`, joins one. This client stays who it was.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const client = createClient({ baseUrl: "http://localhost:8080" });
   * const login = await client.auth.signup({ email: "owner@example.org", password: "a long passphrase" });
   * const owner = client.as({ token: login.session_token });
   * ```
   */
  signup(input: SignupInput, options?: RequestOptions): Promise<LoginToken>;
  /**
   * Gives a login token that lasts 7 days. This client stays who it was.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const client = createClient({ baseUrl: "http://localhost:8080" });
   * const login = await client.auth.login({ email: "owner@example.com", password: "pass" });
   * const owner = client.as({ token: login.session_token });
   * ```
   */
  login(input: LoginInput, options?: RequestOptions): Promise<LoginToken>;
  /** Ends this client's login and all its tokens. */
  logout(options?: RequestOptions): Promise<void>;
  /**
   * Who this client is, and what it may do now.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { tenant_name, scopes } = await createClient().auth.me();
   * ```
   */
  me(options?: RequestOptions): Promise<Me>;
  /** Changes the password, and ends the user's other logins. */
  changePassword(input: PasswordInput, options?: RequestOptions): Promise<void>;
  /**
   * Signs in, and gives a client that refreshes its own 15-minute JWT.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const client = createClient({ baseUrl: "http://localhost:8080" });
   * const owner = await client.auth.signIn({ email: "owner@example.com", password: "pass" });
   * ```
   */
  signIn(input: LoginInput, options?: SignInOptions): Promise<Client>;
  /**
   * Gives the same kind of client from the refresh cookie: after a reload, or after a restart.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const owner = await createClient({ baseUrl: location.origin }).auth.resume();
   * ```
   */
  resume(options?: ResumeOptions): Promise<Client>;
  /** The places where the caller is signed in. */
  logins: Logins;
}

export function createAuth({ api, settings, credential, withCredential }: Context): Auth {
  return {
    signup: (body, options) =>
      withSecret("session_token", api.POST("/v1/auth/signup", { body, options, open: true })),
    login: (body, options) =>
      withSecret("session_token", api.POST("/v1/auth/login", { body, options, open: true })),
    logout(options) {
      // A client with a token of its own must not end the login in the browser's cookie.
      const jar = credential ? credential.jar : {};
      return done(
        api.POST("/v1/auth/logout", { options, jar, repeatable: true, doneIf: "credential_revoked" }),
      );
    },
    me: (options) => data(api.GET("/v1/me", { options })),
    changePassword: (body, options) => done(api.POST("/v1/me/password", { body, options })),
    async signIn(input, { onRefreshToken, ...options } = {}) {
      return withCredential(await loginCredential(settings, { onRefreshToken }, { ...input }, options));
    },
    async resume({ refreshToken, onRefreshToken, ...options } = {}) {
      // Shared, not copied: a copy would fall behind, and its next refresh would look like theft.
      const jar =
        refreshToken === undefined
          ? (credential?.jar ?? {})
          : { refreshToken: readSecret("refreshToken", refreshToken) };
      if (onRefreshToken) jar.onRefreshToken = onRefreshToken;
      return withCredential(await loginCredential(settings, jar, undefined, options));
    },
    logins: {
      list: (query, options) =>
        pages(query, (query) => api.GET("/v1/auth/logins", { params: { query }, options })),
      revoke: (id, options) =>
        done(api.DELETE("/v1/auth/logins/{id}", { params: { path: { id } }, options })),
    },
  };
}
