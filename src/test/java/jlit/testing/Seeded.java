package jlit.testing;

import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** The same few tries in every run; `make fuzz` sets another seed and many more. */
public final class Seeded implements AroundPropertyHook {
  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
    context.attributes().setSeed(System.getProperty("jlit.seed", "1"));
    context.attributes().setTries(Integer.getInteger("jlit.tries", 1000));
    return property.execute();
  }
}
