// Every request here goes to a server of the test's own, on loopback.

import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { InputError } from "../../src/index.js";
import { downloadMaps, mapChecksums } from "../../src/input/maps/download.js";
import { leofade } from "../support/command.js";
import { COMMAND, fileHashes, scratchFolder } from "../support/helpers.js";
import { REFERENCE_FOLDER } from "../support/reference-data.js";
import { slowReferenceTest } from "../support/shared.js";

const CONTENTS = Object.fromEntries(
  ["1/a.npz", "1/b.npz", "2/c.npz"].map((name) => [name, Buffer.alloc(200_000, name)]),
);
const FILES = Object.entries(CONTENTS).map(([name, content]) => ({
  name,
  bytes: content.length,
  sha256: createHash("sha256").update(content).digest("hex"),
}));
const hashesOf = (files) => Object.fromEntries(files.map(({ name, sha256 }) => [name, sha256]));
const QUICK = { waitMs: 1 };

const servers = [];

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** Serves the maps. `fault` gets the number of requests for a file so far, and returns true if it has answered itself. */
async function serve(fault = () => false, contentOf = (name) => CONTENTS[name]) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const name = request.url.split("/").slice(-2).join("/");
    const count = requests.filter((url) => url === request.url).length;
    if (!fault({ name, count, request, response })) response.end(contentOf(name));
  });
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${server.address().port}`;
  return { server, host, url: `http://${host}/data`, requests };
}

const FAULTS = {
  "a connection that breaks": (response) =>
    response.writeHead(200, { "content-length": 200_000 }).write("1/b", () => response.destroy()) || true,
  "a short answer": (response) => response.end(CONTENTS["1/b.npz"].subarray(0, 1000)),
  "a long answer": (response) => response.write(Buffer.alloc(1e6)) || true,
  "other bytes": (response) => response.end(CONTENTS["1/a.npz"]),
  "a busy server": (response) => response.writeHead(503).end(),
};

test("it fetches each map once, and later only those that are damaged", async () => {
  const [{ url, requests }, folder, seen] = [await serve(), join(scratchFolder(), "new", "maps"), []];
  expect(await downloadMaps(url, folder, FILES, { onProgress: (...progress) => seen.push(progress) })).toBe(3);
  expect(fileHashes(folder)).toEqual(hashesOf(FILES));
  expect(seen.at(-1)).toEqual([600_000, 600_000]);
  expect(await downloadMaps(url, folder, FILES)).toBe(0);
  writeFileSync(join(folder, "1/b.npz"), "cut");
  expect(await downloadMaps(`${url}/`, folder, FILES)).toBe(1);
  expect(fileHashes(folder)).toEqual(hashesOf(FILES));
  expect(requests.slice(3)).toEqual(["/data/1/b.npz"]);
});

test.each(Object.entries(FAULTS))("after %s it tries again", async (_, fail) => {
  const { url } = await serve(({ name, count, response }) => name === "1/b.npz" && count < 3 && fail(response));
  const [folder, problems] = [scratchFolder(), []];
  await downloadMaps(url, folder, FILES, { ...QUICK, onRetry: (problem) => problems.push(problem) });
  expect(fileHashes(folder)).toEqual(hashesOf(FILES));
  expect(problems).toEqual([expect.stringMatching(/^1\/b\.npz: \w/), expect.any(String)]);
});

test.each(Object.entries(FAULTS))("%s every time leaves no such file, and ends", async (_, fail) => {
  const { url, requests } = await serve(({ name, response }) => name === "1/b.npz" && fail(response));
  const folder = scratchFolder();
  await expect(downloadMaps(url, folder, FILES, QUICK)).rejects.toThrow(/^Cannot fetch http:.*\/data\/1\/b\.npz: /);
  expect(hashesOf([FILES[0], FILES[2]])).toMatchObject(fileHashes(folder));
  expect(requests.filter((path) => path.endsWith("b.npz"))).toHaveLength(5);
});

test("a missing file is not asked for again, and a redirect is followed", async () => {
  const { url, requests } = await serve(({ request, response }) => {
    if (request.url.startsWith("/data/gone")) return response.writeHead(404).end();
    return (
      request.url.startsWith("/data") &&
      response.writeHead(302, { location: request.url.replace("data", "moved") }).end()
    );
  });
  await expect(downloadMaps(`${url}/gone`, scratchFolder(), [FILES[0]], QUICK)).rejects.toThrow(
    "the server answered 404",
  );
  expect(requests).toHaveLength(1);
  expect(await downloadMaps(url, scratchFolder(), FILES)).toBe(3);
});

test("a signal stops it, and leaves nothing partial", async () => {
  const controller = new AbortController();
  const { url } = await serve(
    ({ response }) => response.write("1/", () => controller.abort(new Error("enough"))) || true,
  );
  const folder = scratchFolder();
  await expect(downloadMaps(url, folder, FILES, { signal: controller.signal })).rejects.toThrow(/^enough$/);
  expect(fileHashes(folder)).toEqual({});
});

test.each(["HTTP_PROXY", "http_proxy", "ALL_PROXY"])(
  "it goes through %s, unless NO_PROXY names the server",
  async (variable) => {
    const [origin, proxy] = [await serve(), await serve()];
    vi.stubEnv(variable, proxy.host);
    await downloadMaps(origin.url, scratchFolder(), [FILES[0]]);
    expect([origin.requests, proxy.requests]).toEqual([[], [`${origin.url}/1/a.npz`]]);
    vi.stubEnv("NO_PROXY", "127.0.0.1");
    await downloadMaps(origin.url, scratchFolder(), [FILES[0]]);
    expect([origin.requests.length, proxy.requests.length]).toEqual([1, 1]);
  },
);

test("HTTPS asks the proxy for a tunnel with its password, and no message shows that", async () => {
  const [origin, proxy, tunnels] = [await serve(), await serve(), []];
  proxy.server.on("connect", (request, socket) => {
    tunnels.push([request.url, request.headers["proxy-authorization"]]);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  vi.stubEnv("HTTPS_PROXY", `http://me:secret@${proxy.host}`);
  const error = await downloadMaps(`https://${origin.host}`, scratchFolder(), [FILES[0]], QUICK).catch(
    (thrown) => thrown,
  );
  expect(error.message).toMatch(/Proxy response \(403\)/);
  expect(error.message).not.toContain("secret");
  expect(tunnels[0]).toEqual([origin.host, `Basic ${btoa("me:secret")}`]);
});

test("a bad address, proxy or folder is bad input", async () => {
  const { url, requests } = await serve();
  await expect(downloadMaps("maps", scratchFolder(), FILES)).rejects.toThrow(InputError);
  await expect(downloadMaps(url, join(COMMAND, "maps"), FILES)).rejects.toThrow(InputError);
  // On Windows variable names ignore case.
  vi.stubEnv("HTTP_PROXY", "http://[");
  await expect(downloadMaps(url, scratchFolder(), FILES)).rejects.toThrow(/HTTP_PROXY must be the address of a proxy/i);
  vi.stubEnv("HTTP_PROXY", url.replace("//", "//me:50%off@"));
  await expect(downloadMaps(url, scratchFolder(), FILES)).rejects.toThrow(/HTTP_PROXY has a % sign/i);
  expect(requests).toEqual([]);
});

function command(folder, ...args) {
  vi.stubEnv("LEOFADE_MAPS", folder);
  return leofade(".", ...args);
}

test("the command fails with 1 and one message", async () => {
  const { url } = await serve(({ response }) => response.writeHead(403).end());
  expect(await command(scratchFolder(), "maps", "download", "--url", url)).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^Fetching 75 of 75 maps, .*\nleofade: Cannot fetch .*403 Forbidden\. .*\n$/),
  });
});

slowReferenceTest("the command fetches the real maps, which then give a climate", async () => {
  const { url } = await serve(undefined, (name) => readFileSync(join(REFERENCE_FOLDER, "itu-maps", name)));
  const folder = scratchFolder();
  expect(await command(folder, "maps", "download", "--url", url)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("All 75 maps are in"),
  });
  expect(fileHashes(folder)).toEqual(hashesOf(mapChecksums()));
  const { stdout } = await command(folder, "climate", "--lat", "51.5", "--lon", "-0.14", "--json");
  expect(JSON.parse(stdout).temperatureK).toBe(283.611);
});
