import { type Api, ApiError } from './api';

const SANDBOX = 'sandbox';

/**
 * The tenant that `listen` and `trigger` act in. The admin key gets one apart, made on first use,
 * so that an example event never reaches a real merchant unless someone names that merchant.
 */
export async function trialTenant(api: Api, named: string | undefined): Promise<string> {
  if (named !== undefined) return named;
  const me = await api.get<{ tenant_id: string | null }>('/v1/me');
  if (me.tenant_id) return me.tenant_id;
  try {
    await api.post('/v1/tenants', { id: SANDBOX, name: 'Sandbox' });
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 409)) throw error;
  }
  return SANDBOX;
}
