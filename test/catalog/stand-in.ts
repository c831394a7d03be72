import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A server on loopback that lasts for one test, and remembers what it was asked. */
export async function standIn(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    answer(response, request);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const host = `127.0.0.1:${server.address().port}`;
  return { server, requests, host, url: `http://${host}` };
}
