<script lang="ts">
  import type { Pair, Row } from './pair';

  let { title, pair, rows, none }: { title: string; pair: Pair; rows: Row[]; none: string } =
    $props();
</script>

<table aria-label={title}>
  <thead>
    <tr class="label">
      <th>{title}</th><th>A: run #{pair[0].run.id}</th><th>B: run #{pair[1].run.id}</th>
    </tr>
  </thead>
  <tbody>
    {#each rows as [label, first, second] (label)}
      <tr><th scope="row" class="muted">{label}</th><td>{first}</td><td>{second}</td></tr>
    {:else}
      <tr><th colspan="3" class="muted">{none}</th></tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    align-self: start;
    width: 100%;
    border-collapse: collapse;
    font-size: 12.5px;
  }
  th,
  td {
    padding: 3px 0 3px 10px;
    font-weight: inherit;
    text-align: right;
    vertical-align: top;
  }
  thead th {
    white-space: nowrap;
  }
  th:first-child {
    width: 44%;
    padding-left: 0;
    text-align: left;
  }
  tbody tr {
    border-top: 1px solid var(--border);
  }
</style>
