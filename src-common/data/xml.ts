/** Also drops the control characters that XML cannot hold. */
export function escapeXml(text: string): string {
  const names: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };
  return text
    .replace(/[&<>"\t\n\r]/g, (mark) => `&${names[mark] ?? `#${mark.charCodeAt(0)}`};`)
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ');
}
