import { readSecret } from "../credentials/given.js";
import { loginCredential } from "../credentials/login.js";
import { data, done, pages, withSecret } from "../transport/unwrap.js";
import type { Auth } from "./client-types.js";
import type { Context } from "./context.js";

export function createAuth({ api, settings, credential, withCredential }: Context): Auth {
  return {
    signup: (body, options) =>
      withSecret("session_token", api.POST("/v1/auth/signup", { body, options, anonymous: true })),
    login: (body, options) =>
      withSecret("session_token", api.POST("/v1/auth/login", { body, options, anonymous: true })),
    logout(options) {
      // A client with a token of its own must not end the login in the browser's cookie.
      const jar = credential ? credential.jar : {};
      return done(
        api.POST("/v1/auth/logout", {
          options,
          jar,
          repeatable: true,
          alreadyDoneCode: "credential_revoked",
        }),
      );
    },
    me: (options) => data(api.GET("/v1/me", { options })),
    changePassword: (body, options) => done(api.POST("/v1/me/password", { body, options })),
    async signIn(input, { onRefreshToken, ...options } = {}) {
      return withCredential(await loginCredential(settings, { onRefreshToken }, { ...input }, options));
    },
    async resume({ refreshToken, onRefreshToken, ...options } = {}) {
      // Share the jar. A copy would keep an old refresh token, and the server treats reuse of one as theft.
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
