import { EnvHttpProxyAgent } from "undici";
import { InputError } from "../../base/errors.js";

const SILENCE_MS = 30_000;

/** The proxy in the first of these variables that is set, in either case. As in curl, "host:port" means HTTP. */
function proxyFrom(...names: string[]): string {
  const name = names.flatMap((upper) => [upper.toLowerCase(), upper]).find((each) => process.env[each]?.trim());
  if (name === undefined) return "";
  const value = process.env[name]?.trim() ?? "";
  const address = value.includes("://") ? value.replace(/^socks5h:/i, "socks5:") : `http://${value}`;
  // The value is not shown: it may hold a password.
  if (!/^(https?|socks5?):/i.test(address) || !URL.canParse(address)) {
    throw new InputError(`${name} must be the address of a proxy, such as http://proxy.example.com:8080.`);
  }
  if (/%(?![\da-f]{2})/i.test(address)) throw new InputError(`${name} has a % sign, which must be written as %25.`);
  return address;
}

/** An HTTP agent that follows the environment's proxy variables. undici reads NO_PROXY itself. */
export function connector(): EnvHttpProxyAgent {
  return new EnvHttpProxyAgent({
    httpProxy: proxyFrom("HTTP_PROXY", "ALL_PROXY"),
    httpsProxy: proxyFrom("HTTPS_PROXY", "ALL_PROXY"),
    // Many proxies open tunnels only for HTTPS.
    proxyTunnel: false,
    headersTimeout: SILENCE_MS,
    bodyTimeout: SILENCE_MS,
  });
}
