/** What counts as one client. An IPv6 customer has a whole /64 to send from, and a port is no part of an address. */
export function networkOf(clientAddress: string): string {
  const text = clientAddress.trim();
  const address = /^\[(.*)\](?::\d+)?$/.exec(text)?.[1] ?? text.replace(/^([\d.]+):\d+$/, "$1");
  const url = `http://[${address.replace(/%.*/, "")}]`;
  if (!address.includes(":") || !URL.canParse(url)) return address;

  // The URL parser leaves lower-case groups of hex, with at most one "::".
  const [head = [], tail = []] = new URL(url).hostname
    .slice(1, -1)
    .split("::")
    .map((part) => (part ? part.split(":") : []));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  const prefix = groups.slice(0, 6).join(":");
  // These two prefixes embed an IPv4 address: IPv4-mapped (from a dual-stack socket) and NAT64.
  if (prefix !== "0:0:0:0:0:ffff" && prefix !== "64:ff9b:0:0:0:0")
    return `${groups.slice(0, 4).join(":")}::/64`;
  return groups
    .slice(6)
    .map((group) => Number.parseInt(group, 16))
    .flatMap((pair) => [pair >> 8, pair & 255])
    .join(".");
}
