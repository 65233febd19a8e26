from django import template

from registry.history.timeline import differences, facts

register = template.Library()
register.filter(differences)
register.filter(facts)
