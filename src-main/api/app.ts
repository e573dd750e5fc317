import { type Context, Hono } from 'hono';
import { FileExistsError, InputError, toApiError } from '../../src-common/data/errors';
import type { LayeredModel } from '../../src-common/data/layered-model';
import { pack, unpack } from '../../src-common/data/packing';
import { writeFileAtomic } from '../atomic';
import { SECURITY_HEADERS, assetResponse } from './assets';
import { BODIES } from './bodies';
import { type Handlers, checkTarget, handlersOf } from './calls';
import type { Session } from './session';
import type { AppEvent, Calls } from './types';

/** A listener this many events behind has gone without saying so. */
const BACKLOG_LIMIT = 1000;

function packed(answer: unknown): Response {
  const bytes = answer instanceof Uint8Array ? (answer as Uint8Array<ArrayBuffer>) : pack(answer);
  return new Response(bytes, {
    headers: { 'Content-Type': 'application/octet-stream', 'Content-Length': String(bytes.length) },
  });
}

function eventStream(session: Session): Response {
  let listener: (event: AppEvent) => void;
  const stream = new ReadableStream<Uint8Array>({
    start(controller) {
      listener = (event) => {
        controller.enqueue(Buffer.from(`${JSON.stringify(event)}\n`));
        if ((controller.desiredSize ?? 0) > -BACKLOG_LIMIT) return;
        session.listeners.delete(listener);
        controller.close();
      };
      listener({ type: 'state', state: session.state() });
      session.listeners.add(listener);
    },
    cancel: () => void session.listeners.delete(listener),
  });
  return new Response(stream, { headers: { 'Content-Type': 'application/x-ndjson' } });
}

async function call<K extends keyof Calls>(
  handlers: Handlers,
  name: K,
  request: Request,
): Promise<Response> {
  const body = BODIES[name].safeParse(await request.json().catch(() => undefined));
  if (!body.success) {
    const [{ path, message }] = body.error.issues;
    throw new InputError(`The request's ${path.join('.') || 'body'} is not valid (${message}).`);
  }
  return packed(await handlers[name](body.data, request.signal));
}

function required(context: Context, name: string): string {
  const value = context.req.query(name);
  if (!value) throw new InputError(`The request has no ${name}.`);
  return value;
}

function statusOf(error: Error): 400 | 409 | 500 {
  if (error instanceof FileExistsError) return 409;
  return error instanceof InputError ? 400 : 500;
}

/** The API and the window's files, as every host serves them. It trusts whoever calls it. */
export function createApp(session: Session): Hono {
  const app = new Hono();
  const handlers = handlersOf(session);
  app.use(async (context, next) => {
    await next();
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) {
      context.res.headers.set(name, value);
    }
  });
  for (const name of Object.keys(handlers) as (keyof Calls)[]) {
    app.post(`/api/${name}`, ({ req }) => call(handlers, name, req.raw));
  }
  app.get('/api/events', () => eventStream(session));
  app.get('/api/datasets/:id{\\d+}', ({ req }) => packed(session.project.bytes(+req.param('id'))));
  app.post('/api/upload', async (context) => {
    const { req } = context;
    const name = required(context, 'name');
    return packed({ path: await session.uploads.add(name, req.query('batch'), req.raw.body) });
  });
  app.post('/api/model', async (context) => {
    const { project } = session;
    const [layer, dataset] = ['layer', 'dataset'].map((name) => Number(required(context, name)));
    const model = unpack(new Uint8Array(await context.req.arrayBuffer())) as LayeredModel;
    project.edit({
      type: 'change-model',
      layer,
      dataset,
      model,
      action: required(context, 'action'),
    });
    return packed(project.layer(layer).dataset);
  });
  app.post('/api/save', async (context) => {
    const path = required(context, 'path');
    const bytes = new Uint8Array(await context.req.arrayBuffer());
    checkTarget(session, path, context.req.query('overwrite') === '1');
    await writeFileAtomic(path, bytes);
    return packed({});
  });
  app.get('*', async (context) => (await assetResponse(context.req.path)) ?? context.notFound());
  app.notFound((context) => context.json({ message: 'There is nothing at this address.' }, 404));
  app.onError((error, context) => context.json(toApiError(error), statusOf(error)));
  return app;
}
