const names = (text: string) => text.trim().split(/\s+/);

/** The topics that each vendor documents, in its spelling. Kept apart from the catalogue, to check it. */
export const VENDOR_TOPICS = {
  jane: names(`
    cart_abandoned cart_status_updated
  `),
  heseya: names(`
    OrderCreated OrderUpdated OrderUpdatedStatus OrderRequestedShipping ProductCreated
    ProductUpdated ProductDeleted ItemCreated ItemUpdated ItemUpdatedQuantity ItemDeleted
    PageCreated PageUpdated PageDeleted ProductSetCreated ProductSetUpdated ProductSetDeleted
    UserCreated UserUpdated UserDeleted DiscountCreated DiscountUpdated DiscountDeleted
    LanguageCreated LanguageUpdated LanguageDeleted TfaInit TfaSecurityCode
    TfaRecoveryCodesChanged PasswordReset AddOrderDocument RemoveOrderDocument SendOrderDocument
    NewLocalizationLoginAttempt SuccessfullLoginAttempt FailedLoginAttempt
  `),
  rcommerce: names(`
    order.created order.updated order.cancelled order.closed order.reopened
    order.payment_received order.fulfillment_created order.fulfillment_updated
    order.refund_created product.created product.updated product.deleted product.published
    product.unpublished product.inventory_changed product.low_stock product.out_of_stock
    customer.created customer.updated customer.deleted customer.address_created payment.created
    payment.succeeded payment.failed refund.created dispute.created cart.created cart.updated
    cart.converted
  `),
  zephyrcart: names(`
    cart.created cart.updated cart.abandoned checkout.session.created checkout.session.completed
    order.created order.updated order.refunded order.cancelled customer.created customer.merged
    product.created product.archived inventory.low
  `),
  conversio: names(`
    newsletter-template/sent newsletter-email/sent async-job/completed abandoned-cart-email/sent
  `),
};
