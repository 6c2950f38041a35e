// The page's address: #view=NAME&experiment=JSON. It is all after the #, so that it reaches no server.

export interface Address {
  readonly view: string;
  readonly experiment?: string;
}

export function readAddress(): Address {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { view: fields.get('view') ?? 'workbench', experiment: fields.get('experiment') ?? undefined };
}

export function hashOf({ view, experiment }: Address): string {
  return `#${new URLSearchParams({ view, ...(experiment && { experiment }) }).toString()}`;
}

/** Makes an address the page's, as a step that Back undoes. The page is not told, since it is there already. */
export function recordAddress(address: Address): void {
  if (hashOf(address) !== hashOf(readAddress())) history.pushState(null, '', hashOf(address));
}
