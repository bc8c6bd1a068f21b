import { QueryClientProvider, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, read } from './api/client';
import { createQueryClient } from './api/queries';
import { Routes } from './routes';
import { CallerContext } from './session/caller';
import { useSession } from './session/session';
import { SignIn } from './session/sign-in';
import { Shell } from './shell';
import { Failure, Loading } from './ui/states';

function SignedIn(): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: ['me'],
    queryFn: () => read(api.GET('/v1/me')),
  });
  if (!data) {
    return (
      <main className="gate">
        {error ? <Failure error={error} retry={() => void refetch()} /> : <Loading />}
      </main>
    );
  }
  return (
    <CallerContext value={data}>
      <Shell>
        <Routes />
      </Shell>
    </CallerContext>
  );
}

function WithOwnCache(): ReactNode {
  const [client] = useState(createQueryClient);
  return (
    <QueryClientProvider client={client}>
      <SignedIn />
    </QueryClientProvider>
  );
}

export function App(): ReactNode {
  const { token, ending } = useSession();
  // Keyed, so that nothing read with one key is ever shown to the next.
  return token === undefined ? <SignIn ending={ending} /> : <WithOwnCache key={token} />;
}
