import { payload, RELATED, TEXT_OR_NUMBER, texts } from '../shapes';
import { defineTopics } from '../topic-definition';

const USER = { id: 'usr_88', email: 'staff@example.com', name: 'Sample User' };

const user = { permissions: ['users.show', 'users.show_details'], example: USER };
const tfaCode = {
  sensitive: true,
  dataType: 'TfaCode',
  permissions: ['webhooks.tfa'],
  schema: payload({ security_code: TEXT_OR_NUMBER, user: RELATED }),
  example: { security_code: '000000', user: USER },
};
const login = {
  sensitive: true,
  dataType: 'LocalizedLoginAttempt',
  permissions: ['users.show_details'],
  schema: payload({ ...texts('user_agent', 'ip', 'date'), user: RELATED }),
  example: {
    user_agent: 'Mozilla/5.0',
    ip: '192.0.2.10',
    user: USER,
    date: '2026-01-15T10:00:00Z',
  },
};

export const ACCOUNT_TOPICS = defineTopics({
  'user.created': {
    ...user,
    spellings: { heseya: ['UserCreated'] },
    description: 'A user account was opened.',
  },
  'user.updated': {
    ...user,
    spellings: { heseya: ['UserUpdated'] },
    description: 'A user account was edited.',
  },
  'user.deleted': {
    ...user,
    spellings: { heseya: ['UserDeleted'] },
    description: 'A user account was deleted.',
  },
  'tfa.init': {
    ...tfaCode,
    spellings: { heseya: ['TfaInit'] },
    description: 'A user began to set up two-factor sign-in. Carries the code that confirms it.',
  },
  'tfa.security_code': {
    ...tfaCode,
    spellings: { heseya: ['TfaSecurityCode'] },
    description: 'A user needs this one-time code to finish signing in.',
  },
  'tfa.recovery_codes_changed': {
    sensitive: true,
    spellings: { heseya: ['TfaRecoveryCodesChanged'] },
    dataType: 'User',
    permissions: ['webhooks.tfa'],
    description: 'The two-factor recovery codes of a user were replaced.',
    example: USER,
  },
  'password.reset': {
    sensitive: true,
    spellings: { heseya: ['PasswordReset'] },
    dataType: 'PasswordRecovery',
    permissions: ['webhooks.password'],
    schema: payload({ ...texts('recovery_url', 'redirect_url'), user: RELATED }),
    description: 'A user asked for a new password. Carries the link that sets one.',
    example: {
      recovery_url: 'https://shop.example/reset?token=sample',
      user: USER,
      redirect_url: 'https://shop.example/account',
    },
  },
  'login.new_localization': {
    ...login,
    spellings: { heseya: ['NewLocalizationLoginAttempt'] },
    description: 'Someone tried to sign in from a place that is new for this user.',
  },
  'login.succeeded': {
    ...login,
    // Heseya's server uses the first, and its manual the second.
    spellings: { heseya: ['SuccessfulLoginAttempt', 'SuccessfullLoginAttempt'] },
    description: 'A user signed in.',
  },
  'login.failed': {
    ...login,
    spellings: { heseya: ['FailedLoginAttempt'] },
    description: 'An attempt to sign in as a user was refused.',
  },
});
