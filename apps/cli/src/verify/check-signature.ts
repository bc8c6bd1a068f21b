import { SCHEMES, VerificationError, verify } from '@cartwire/signing';

import type { Webhook } from '../listen/local-receiver';

export const PROFILES = Object.keys(SCHEMES);

export interface Signer {
  profile: string;
  secret: string;
  toleranceSeconds?: number;
}

/** Why the webhook is not to be trusted, or undefined if it is authentic and recent. */
export function checkSignature(signer: Signer, { headers, body }: Webhook): string | undefined {
  const { secret, toleranceSeconds } = signer;
  try {
    const profile = signer.profile as keyof typeof SCHEMES;
    verify({ profile, secret, toleranceSeconds, headers, body });
    return undefined;
  } catch (error) {
    if (error instanceof VerificationError) return error.message;
    throw error;
  }
}
