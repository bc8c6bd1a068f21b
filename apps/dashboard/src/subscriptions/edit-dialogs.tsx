import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { blame } from '../api/api-error';
import { api, byId, save } from '../api/client';
import type { Subscription } from '../api/types';
import { useTenantIds } from '../operator/tenant-filter';
import { useCaller } from '../session/caller';
import { type Closable, FormDialog, SecretDialog } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { BLANK, changesOf, draftOf } from './draft';
import { BLAMABLE, SubscriptionFields } from './subscription-fields';

export function CreateDialog({ tenantId, onClose }: Closable & { tenantId?: string }): ReactNode {
  const { isOperator } = useCaller();
  const [, navigate] = useLocation();
  const tenantIds = useTenantIds();
  const [typedTenant, setTenant] = useState(tenantId);
  const tenant = typedTenant ?? (tenantIds.length === 1 ? tenantIds[0] : undefined);
  const [draft, setDraft] = useState(BLANK);
  const action = useMutation({
    mutationFn: () => {
      const required = { url: draft.url.trim(), topics: draft.topics };
      const body = { ...changesOf(BLANK, draft), ...required, tenant_id: tenant?.trim() };
      return save(api.POST('/v1/subscriptions', { body }), 'Subscription created.');
    },
  });

  if (action.data) {
    const { id, secret } = action.data;
    return (
      <SecretDialog
        label="Signing secret"
        secret={secret ?? ''}
        onClose={() => navigate(`/subscriptions/${id}`)}
      >
        Your receiver needs it to check that a request came from here.
      </SecretDialog>
    );
  }
  const fields = isOperator ? [...BLAMABLE, 'tenant_id'] : BLAMABLE;
  return (
    <FormDialog
      title="Add a subscription"
      submit="Create"
      action={action}
      fields={fields}
      onClose={onClose}
    >
      {isOperator && (
        <TextField
          label="Tenant"
          required
          suggestions={tenantIds}
          value={tenant ?? ''}
          onChange={setTenant}
          error={blame(action.error, 'tenant_id')}
        />
      )}
      <SubscriptionFields draft={draft} onChange={setDraft} error={action.error} />
    </FormDialog>
  );
}

export type SubscriptionDialogProps = Closable & { subscription: Subscription };

export function EditDialog({ subscription, onClose }: SubscriptionDialogProps): ReactNode {
  // As it was when the dialog opened, since the page goes on refreshing.
  const [before] = useState(() => draftOf(subscription));
  const [draft, setDraft] = useState(before);
  const action = useMutation({
    mutationFn: () => {
      const request = { ...byId(subscription.id), body: changesOf(before, draft) };
      return save(api.PATCH('/v1/subscriptions/{id}', request), 'Saved.');
    },
    onSuccess: onClose,
  });
  return (
    <FormDialog
      title="Edit the subscription"
      submit="Save"
      action={action}
      fields={BLAMABLE}
      onClose={onClose}
    >
      <SubscriptionFields draft={draft} onChange={setDraft} error={action.error} />
    </FormDialog>
  );
}

const OVERLAPS = { 0: 'Not at all', 3600: 'For an hour', 86400: 'For a day', 604800: 'For a week' };

export function RotateDialog({ subscription, onClose }: SubscriptionDialogProps): ReactNode {
  const [overlap, setOverlap] = useState('86400');
  const hasOverlap = subscription.profile === 'standard';
  const action = useMutation({
    mutationFn: () => {
      const body = { overlap_seconds: hasOverlap ? Number(overlap) : 0 };
      const call = api.POST('/v1/subscriptions/{id}/rotate-secret', {
        ...byId(subscription.id),
        body,
      });
      return save(call, 'Secret rotated.');
    },
  });
  if (action.data) {
    return (
      <SecretDialog label="Signing secret" secret={action.data.secret} onClose={onClose}>
        Put it in your receiver in place of the old one.
      </SecretDialog>
    );
  }
  return (
    <FormDialog title="Rotate the signing secret" submit="Rotate" action={action} onClose={onClose}>
      {hasOverlap ? (
        <SelectField<string>
          label="Keep signing with the old secret too"
          hint="Requests carry both signatures meanwhile, so your receiver can switch when it is ready."
          options={OVERLAPS}
          value={overlap}
          onChange={setOverlap}
        />
      ) : (
        <p>
          This profile carries one signature, so the old secret stops working at once. Pause the
          subscription first to hold deliveries until your receiver has the new one.
        </p>
      )}
    </FormDialog>
  );
}
