/** Whether a Node error code means that a TLS certificate is untrusted, expired or for another host. */
export function isCertificateFault(code: string): boolean {
  return /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$/.test(code);
}
