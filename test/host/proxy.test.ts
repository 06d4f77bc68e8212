import { expect, it } from "vitest";
import { throughProxy } from "../../src/host/proxy.ts";
import { makeRequest } from "../support/site.ts";

const headers = {
  "x-forwarded-for": "203.0.113.66, 198.51.100.7, 10.1.1.1",
  "x-forwarded-proto": "https",
  "x-forwarded-host": "Wiki.test:3002",
  "x-forwarded-prefix": "/team/",
};
const from = (remoteAddress, sent = headers) => makeRequest("/wiki", { remoteAddress, headers: sent });

it("takes a trusted proxy's word, up to the first stranger in the chain", () => {
  expect(throughProxy(from("::ffff:10.0.0.5"), ["10.0.0.0/8"])).toMatchObject({
    scheme: "https",
    host: "wiki.test:3002",
    mount: "/team/code",
    remoteAddress: "198.51.100.7",
    isProxied: true,
  });
});

it.each([[undefined], [["10.0.0.0/8"]], [["unix"]]])("only marks the request when trusting %j", (trusted) => {
  const request = from("192.0.2.1");
  expect(throughProxy(request, trusted)).toEqual({ ...request, isProxied: true });
});

it("reads the standard Forwarded header, from a Unix socket too", () => {
  const request = from("", { forwarded: 'for="[2001:db8::1]:4711";proto=https;host=wiki.test:443' });
  expect(throughProxy(request, ["unix"])).toMatchObject({
    scheme: "https",
    host: "wiki.test",
    remoteAddress: "2001:db8::1",
  });
});

it("ignores a visitor's Forwarded header that a proxy passed on beside its own", () => {
  const request = from("::1", { forwarded: "host=other.test", "x-forwarded-for": "198.51.100.7" });
  expect(throughProxy(request, ["::1"]).host).toBe("site.test");
});

it("keeps its own host and stays on it when the forwarded ones are malformed", () => {
  const request = from("::1", { "x-forwarded-host": 'a.test/"><x>', "x-forwarded-prefix": "//other.test" });
  expect(throughProxy(request, ["::1"])).toMatchObject({ host: "site.test", mount: "/other.test/code" });
});

it("leaves a direct request alone", () => {
  expect(throughProxy(from("127.0.0.1", {}), ["127.0.0.1"]).isProxied).toBe(false);
});
