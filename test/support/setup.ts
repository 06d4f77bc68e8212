// Runs before each test file. A test that runs a program blocks the event loop, so `fetch` would not see a server close
// an idle connection meanwhile, and would send its next request into it. Each request gets a connection of its own.
const pooledFetch = globalThis.fetch;

globalThis.fetch = (url, options = {}) => {
  const headers = new Headers(options.headers);
  headers.set("connection", "close");
  return pooledFetch(url, { ...options, headers });
};
