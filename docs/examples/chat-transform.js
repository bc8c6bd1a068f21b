// Turns an order into a message for a chat tool's incoming webhook. Use it with the profile `bare`.
/* exported transform */
function transform({ data }) {
  // A shopper who calls themselves <!channel> must not ring everybody.
  const text = (value) =>
    String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const buyer = data.customer?.email ?? data.email ?? 'a guest';
  const total = `${data.total_price ?? data.total} ${data.currency ?? ''}`.trim();
  const number = data.order_number ?? data.number ?? data.id;
  return { text: text(`New order ${number} from ${buyer}: ${total}`) };
}
