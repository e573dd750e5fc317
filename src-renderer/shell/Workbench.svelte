<script lang="ts">
  import LayerProperties from '../layers/LayerProperties.svelte';
  import ProjectPanel from './ProjectPanel.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Split from '../ui/Split.svelte';
  import Centre from './Centre.svelte';
  import SidePanel from './SidePanel.svelte';
  import StatusBar from './StatusBar.svelte';

  const leftOpen = $derived(workspace.stored.leftOpen);
  const rightOpen = $derived(workspace.stored.rightOpen);
  const selected = $derived(workspace.layer !== undefined);
</script>

{#snippet project()}<ProjectPanel />{/snippet}
{#snippet properties()}
  {#if workspace.layer}<LayerProperties layer={workspace.layer} />{/if}
{/snippet}
{#snippet left()}
  <Split
    name="project"
    direction="vertical"
    panes={[
      { label: 'layers', content: project, min: 15 },
      { label: 'properties', content: properties, size: 54, min: 10, hidden: !selected },
    ]}
  />
{/snippet}
{#snippet centre()}<Centre />{/snippet}
{#snippet right()}<SidePanel />{/snippet}

<div class="workbench">
  <Split
    name="workbench"
    direction="horizontal"
    panes={[
      { label: 'project', content: left, size: 20, min: 12, hidden: !leftOpen },
      { label: 'view', content: centre, min: 30 },
      { label: 'tools', content: right, size: 23.5, min: 14, hidden: !rightOpen },
    ]}
  />
</div>
<StatusBar />

<style>
  .workbench {
    flex: 1;
    min-height: 0;
  }
</style>
