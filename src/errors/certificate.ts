/** Whether a code of Node's says that a server's TLS certificate is untrusted, expired or for another name. */
export function isCertificateFault(code: string): boolean {
  return /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$/.test(code);
}
