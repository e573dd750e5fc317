import '@fontsource-variable/inter';
import { mount } from 'svelte';
import './theme.css';
import './controls.css';
import App from './App.svelte';
import { connect } from './shell/connection';

mount(App, { target: document.body });
void connect();
