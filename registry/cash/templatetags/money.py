from django import template

from registry.screens.markup import amount

register = template.Library()
register.filter(amount)
