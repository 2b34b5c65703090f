/** Scripts branch on these, so a number never changes its meaning. */
export const EXIT = {
  unexpected: 1,
  usage: 2,
  configuration: 3,
  authentication: 4,
  permission: 5,
  notFound: 6,
  conflict: 7,
  rateLimited: 8,
  unavailable: 9,
  findings: 10,
  cancelled: 130,
} as const;

export type FailureKind = keyof typeof EXIT;

/** Ends the command with one line that says what to do. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

export function fail(kind: FailureKind, message: string): never {
  throw new Failure(kind, message);
}

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file could not be used, to continue a sentence. */
export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ""] ?? codeOf(error) ?? (error as Error).message;
}
