/* eslint-disable @typescript-eslint/no-explicit-any -- tests read bodies of every shape */

/** Longer than any request's own limit, so that a hang fails the test with its route named. */
const TIMEOUT_MS = 40_000;

export interface ApiResponse<Body = any> {
  status: number;
  headers: Headers;
  text: string;
  /** Parsed, if the response is JSON. */
  body: Body;
}

export interface ApiUrls {
  apiUrl: string;
  ingestUrl: string;
}

type HeaderValues = Record<string, string>;

/** Sends a string or Buffer as it is, and anything else as JSON. Publishing goes to ingest. */
export class ApiClient {
  constructor(
    private readonly urls: ApiUrls,
    readonly key?: string,
  ) {}

  get<Body = any>(path: string, headers?: HeaderValues): Promise<ApiResponse<Body>> {
    return this.request('GET', path, undefined, headers);
  }

  post<Body = any>(
    path: string,
    body?: unknown,
    headers?: HeaderValues,
  ): Promise<ApiResponse<Body>> {
    return this.request('POST', path, body, headers);
  }

  put<Body = any>(
    path: string,
    body?: unknown,
    headers?: HeaderValues,
  ): Promise<ApiResponse<Body>> {
    return this.request('PUT', path, body, headers);
  }

  patch<Body = any>(
    path: string,
    body?: unknown,
    headers?: HeaderValues,
  ): Promise<ApiResponse<Body>> {
    return this.request('PATCH', path, body, headers);
  }

  delete<Body = any>(path: string, headers?: HeaderValues): Promise<ApiResponse<Body>> {
    return this.request('DELETE', path, undefined, headers);
  }

  /** Posts, and throws unless the answer is a success. */
  async create<Body = any>(path: string, body: unknown): Promise<Body> {
    const response = await this.post<Body>(path, body);
    if (response.status < 300) return response.body;
    throw new Error(`POST ${path} answered ${response.status}: ${response.text}`);
  }

  async request<Body = any>(
    method: string,
    path: string,
    body?: unknown,
    given: HeaderValues = {},
  ): Promise<ApiResponse<Body>> {
    const publishes = method === 'POST' && /^\/v1\/events(\/batch)?(\?|$)/.test(path);
    const headers = new Headers();
    if (this.key !== undefined) headers.set('authorization', `Bearer ${this.key}`);
    if (body !== undefined) headers.set('content-type', 'application/json');
    for (const [name, value] of Object.entries(given)) headers.set(name, value);

    const response = await fetch((publishes ? this.urls.ingestUrl : this.urls.apiUrl) + path, {
      method,
      headers,
      body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const text = await response.text();
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
    const parsed = (isJson ? JSON.parse(text) : undefined) as Body;
    return { status: response.status, headers: response.headers, text, body: parsed };
  }
}
