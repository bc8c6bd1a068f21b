import { Choice, Choices, Id, Nested, Text, Whole } from '@cartwire/api-kit';
import { PERMISSIONS } from '@cartwire/schema';
import { Name, TenantId } from '../tenants/tenant-requests';

export const SCOPES = ['read_webhook', 'write_webhook'];

const Permissions = (description: string): PropertyDecorator =>
  Choices(description, PERMISSIONS, { items: { min: 0, max: 100 } });

export class CreateApiKey {
  @Name({ required: true })
  name!: string;

  @Permissions('`["*"]`, which is all of them, by default.')
  permissions?: string[];
}

export class CreatePartnerApp {
  @Name({ required: true })
  name!: string;

  @Choices('Either scope reads, and `write_webhook` writes.', SCOPES, {
    required: true,
    items: { min: 0, max: 10 },
  })
  scopes!: string[];
}

class PortalUser {
  @Id("The platform's own id of the person.", {
    required: true,
    shape: [/^.{1,200}$/, 'up to 200 characters'],
  })
  id!: string | number;

  @Text('Shown in the history of what they change.', { max: 200 })
  name?: string;
}

export const THEME_MODES = ['light', 'dark', 'system'] as const;

class PortalThemeInput {
  @Choice('By default `light` in a frame, and `system` in a tab of its own.', THEME_MODES)
  mode?: (typeof THEME_MODES)[number];

  @Text('For buttons and links. Links are darkened or lightened until they can be read.', {
    max: 100,
    trimmed: true,
    shape: [/^#([0-9a-fA-F]{3}){1,2}$/, 'a colour such as #0a7d55 or #07c'],
  })
  primary_color?: string;

  // It travels in the link, and so in a header of each of the link's calls.
  @Text("An https URL of an image, which the merchant's browser loads.", {
    max: 1000,
    trimmed: true,
  })
  logo_url?: string;
}

export class CreatePortalLink {
  @Nested("The platform's look.", PortalThemeInput)
  theme?: PortalThemeInput;

  @Nested('Whom the link is for. It is readable in the link.', PortalUser)
  user?: PortalUser;

  @TenantId('Required with the admin key.')
  tenant_id?: string | number;

  // A link cannot be revoked by itself, so it must not outlive a working week.
  @Whole('An hour by default.', { min: 1, max: 7 * 86_400 })
  expires_in_seconds?: number;

  @Permissions(
    "Some of the caller's. By default, and under `*`, all but `events.publish` and `events.erase`.",
  )
  permissions?: string[];
}
