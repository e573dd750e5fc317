import { timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';

function refuse(status: 401 | 403, message: string): Response {
  return Response.json({ message }, { status });
}

function matches(given: string | null | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * The answer to a request that may not go on to the app; undefined for one that may.
 * The API reads and writes the user's files, so three kinds of caller are kept out: a site whose
 * name points at this machine (Host), a page of another origin (Origin), other users (token).
 */
export function guard(request: Request, port: number, token: string): Response | undefined {
  const { headers } = request;
  const host = headers.get('host');
  if (host !== `127.0.0.1:${port}` && host !== `localhost:${port}`) {
    return refuse(403, 'Isogal answers only at the address that it printed.');
  }
  const origin = headers.get('origin');
  if (origin !== null && origin !== `http://${host}`) {
    return refuse(403, 'Isogal answers only its own window.');
  }
  // Cookies do not tell ports apart, so two launches need two names.
  const name = `isogal-${port}`;
  const url = new URL(request.url);
  if (url.pathname === '/' && matches(url.searchParams.get('token'), token)) {
    const cookie = serialize(name, token, { httpOnly: true, sameSite: 'Strict', path: '/' });
    return new Response(null, { status: 303, headers: { Location: '/', 'Set-Cookie': cookie } });
  }
  if (matches(parse(headers.get('cookie') ?? '', name)[name], token)) return undefined;
  return refuse(401, 'Open the whole address that Isogal printed when it started.');
}
