import type { PasswordInput } from "../../../src/generated/models.js";
import type { UserRow } from "../../store/rows.js";
import { audit } from "../audit.js";
import type { Caller, CallerWrite, Write } from "../context.js";
import { checkPassword, type Origin } from "./check-password.js";
import { endLoginsOf } from "./logins.js";
import { demandUnchanged } from "./sign-in.js";

/** Does the slow hashing, and returns the quick part to run under the tenant's lock. */
export async function preparePasswordChange(
  origin: Origin,
  caller: Caller,
  input: PasswordInput,
): Promise<(write: CallerWrite) => Promise<void>> {
  const { passwords, random } = origin.core;
  const user = await checkPassword(origin, caller.user?.email ?? "", input.current_password);
  const hash = await passwords.hash(input.new_password, random, origin.clientAddress);
  return async (write) => {
    await demandUnchanged(write, user);
    await replacePassword(write, user, hash);
  };
}

/** Ends every login of the user but the one making the change. */
export async function replacePassword(write: Write, user: UserRow, password_hash: string): Promise<void> {
  await write.db.update("users", user.id, { password_hash });
  await audit(write, "password.changed", user);
  await endLoginsOf(write, user.id, write.caller?.login?.id);
}
