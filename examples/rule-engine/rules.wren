import "host" for findCustomer as FindCustomer

class Rules {
  static judge(order) {
    // A lookup that is rejected is an error like any other.
    var lookup = Fiber.new { FindCustomer.call(order["customer"]) }
    var customer = lookup.try()
    if (lookup.error) return verdict("review", lookup.error)

    var total = order["prices"].reduce(0) {|sum, price| sum + price }
    if (customer["unpaid"] > 0) return verdict("refuse", "%(customer["unpaid"]) unpaid invoices")
    if (customer["years"] < 1 && total > 1000) return verdict("review", "a first order of %(total)")

    var discount = customer["years"].min(5) * total / 100
    return verdict("accept", "to pay: %(total - discount)")
  }

  static verdict(action, reason) { {"action": action, "reason": "%(reason)"} }
}
