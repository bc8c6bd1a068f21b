import { startReceiver } from '@cartwire/testing';

export interface ExportedSpan {
  service: string;
  name: string;
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  failed: boolean;
  attributes: Record<string, unknown>;
}

const STATUS_ERROR = 2;

const plain = (attributes: any[]) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

function spansIn({ resource, scopeSpans }: any): ExportedSpan[] {
  return scopeSpans
    .flatMap(({ spans }: any) => spans)
    .map((span: any) => ({
      ...span,
      service: plain(resource.attributes)['service.name'],
      failed: span.status.code === STATUS_ERROR,
      attributes: plain(span.attributes),
    }));
}

/** An OTLP receiver on loopback, and the variables that point Cartwire at it. */
export async function startCollector() {
  const { url, requests, close } = await startReceiver(() => ({ body: '{}' }));
  return {
    env: {
      OTEL_EXPORTER_OTLP_ENDPOINT: url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_BSP_SCHEDULE_DELAY: '50',
    },
    text: () => requests.map(({ text }) => text).join('\n'),
    spans: () =>
      requests.flatMap(({ text }) =>
        JSON.parse(text).resourceSpans.flatMap(spansIn),
      ) as ExportedSpan[],
    close,
  };
}
