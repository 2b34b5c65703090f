import { apiError } from "../../src/errors/api-errors.js";
import { Refused } from "../core/refusal.js";

/** For a method that a host calls directly: a refusal is thrown as the SDK's `ApiError`. */
export async function withApiErrors<Result>(act: () => Promise<Result>): Promise<Result> {
  try {
    return await act();
  } catch (error) {
    throw error instanceof Refused ? apiError(error.refusal) : error;
  }
}
