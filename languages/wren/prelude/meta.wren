// The module "meta". All its methods are primitives.

class Meta {}
