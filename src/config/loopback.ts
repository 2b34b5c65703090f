/** Takes a `URL`'s `hostname`, in which every spelling of an address is already normalised. */
export function isLoopback(hostname: string): boolean {
  return /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost\.?)$/.test(hostname);
}
