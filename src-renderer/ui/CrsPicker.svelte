<script lang="ts">
  import { Combobox } from 'bits-ui';
  import { type Crs, GEOGRAPHIC, LOCAL, crsLabel, parseCrs } from '../../src-common/data/crs';
  import { epsgSystem, resolveCrs, searchEpsg } from '../../src-common/data/projection';
  import type { Control } from './control';

  interface Props {
    control: Control;
    crs: Crs | undefined;
    /** What to call having none, if that may be chosen. */
    unset?: string;
    onchange: (crs: Crs | undefined) => void;
  }

  let { control, crs, unset, onchange }: Props = $props();
  const PLAIN = $derived([
    ...(unset ? [{ value: 'none', label: unset }] : []),
    ...[GEOGRAPHIC, LOCAL].map((each) => ({ value: each.kind, label: crsLabel(each) })),
  ]);
  const MOST_FOUND = 100;
  let open = $state(false);
  let query = $state('');
  let found = $state.raw<{ value: string; label: string }[]>([]);
  let name = $state('');

  const optionOf = ({ code, name }: { code: number; name: string }): (typeof found)[number] => ({
    value: String(code),
    label: `${name} (EPSG:${code})`,
  });
  const options = $derived([
    ...PLAIN.filter(({ label }) => label.toLowerCase().includes(query.toLowerCase())),
    ...found,
  ]);

  const onWgs84 = ({ name }: { name: string }): boolean => name.startsWith('WGS 84');

  async function search(text: string): Promise<void> {
    query = text;
    const systems = text.trim() ? await searchEpsg(text, MOST_FOUND) : [];
    if (text === query) found = systems.toSorted((a, b) => +onWgs84(b) - +onWgs84(a)).map(optionOf);
  }

  $effect(() => {
    const shown = crs;
    name = shown ? crsLabel(shown) : '';
    if (!shown || shown.kind === 'local' || !shown.code) return;
    epsgSystem(shown.code).then(
      (system) => crs === shown && (name = optionOf(system).label),
      () => undefined,
    );
  });

  async function choose(value: string): Promise<void> {
    if (value) onchange(value === 'none' ? undefined : await resolveCrs(parseCrs(value)));
  }
</script>

<Combobox.Root
  type="single"
  bind:open
  bind:value={() => '', choose}
  onOpenChangeComplete={(opened) => opened || search('')}
>
  <Combobox.Input
    {...control}
    oninput={(event) => search(event.currentTarget.value)}
    onclick={() => (open = true)}
    onfocus={(event) => event.currentTarget.select()}
  >
    {#snippet child({ props })}
      <input
        {...props}
        value={open ? query : name}
        title={name}
        placeholder={open ? 'Type a name or an EPSG code' : unset}
        autocomplete="off"
      />
    {/snippet}
  </Combobox.Input>
  <Combobox.Portal>
    <Combobox.Content class="popup" align="start" sideOffset={4}>
      <div class="options">
        {#each options as { value, label } (value)}
          <Combobox.Item class="menu-item" {value} {label}>{label}</Combobox.Item>
        {/each}
        {#if found.length === 0}
          <p class="hint menu-item">
            {query
              ? 'No EPSG system matches that.'
              : 'Or type a projection, such as “UTM 35S” or 32735.'}
          </p>
        {/if}
      </div>
    </Combobox.Content>
  </Combobox.Portal>
</Combobox.Root>

<style>
  .options {
    min-width: var(--bits-combobox-anchor-width);
    max-width: 460px;
    max-height: 240px;
    overflow: auto;
  }
</style>
