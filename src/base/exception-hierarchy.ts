const SUBCLASSES: Readonly<Record<string, readonly string[]>> = {
  'java.lang.Throwable': ['java.lang.Exception', 'java.lang.Error'],
  'java.lang.Error': ['java.lang.StackOverflowError', 'java.lang.AssertionError'],
  'java.lang.Exception': [
    'java.lang.RuntimeException',
    'java.lang.ClassNotFoundException',
    'java.lang.InterruptedException',
    'java.lang.NoSuchMethodException',
    'java.io.IOException',
    'java.net.URISyntaxException',
    'java.sql.SQLException',
    'java.text.ParseException',
    'java.util.concurrent.TimeoutException',
    'org.mule.api.MuleException',
  ],
  'java.lang.RuntimeException': [
    'java.lang.ArithmeticException',
    'java.lang.ClassCastException',
    'java.lang.IllegalArgumentException',
    'java.lang.IllegalStateException',
    'java.lang.IndexOutOfBoundsException',
    'java.lang.NullPointerException',
    'java.lang.SecurityException',
    'java.lang.UnsupportedOperationException',
    'java.time.DateTimeException',
    'java.util.ConcurrentModificationException',
    'java.util.NoSuchElementException',
    'java.util.concurrent.RejectedExecutionException',
    'org.mule.api.MuleRuntimeException',
  ],
  'java.lang.IllegalArgumentException': [
    'java.lang.NumberFormatException',
    'java.util.regex.PatternSyntaxException',
  ],
  'java.lang.IndexOutOfBoundsException': [
    'java.lang.ArrayIndexOutOfBoundsException',
    'java.lang.StringIndexOutOfBoundsException',
  ],
  'java.io.IOException': [
    'java.io.EOFException',
    'java.io.FileNotFoundException',
    'java.io.InterruptedIOException',
    'java.io.NotSerializableException',
    'java.io.UnsupportedEncodingException',
    'java.net.MalformedURLException',
    'java.net.SocketException',
    'java.net.UnknownHostException',
    'java.util.zip.ZipException',
    'javax.net.ssl.SSLException',
  ],
  'java.time.DateTimeException': ['java.time.format.DateTimeParseException'],
  'javax.net.ssl.SSLException': ['javax.net.ssl.SSLHandshakeException'],
  'java.io.InterruptedIOException': ['java.net.SocketTimeoutException'],
  'java.net.SocketException': [
    'java.net.BindException',
    'java.net.ConnectException',
    'java.net.NoRouteToHostException',
  ],
  'org.mule.api.MuleRuntimeException': ['org.mule.api.expression.ExpressionRuntimeException'],
  'org.mule.api.MuleException': [
    'org.mule.api.DefaultMuleException',
    'org.mule.api.MessagingException',
    'org.mule.api.endpoint.EndpointException',
    'org.mule.api.lifecycle.LifecycleException',
    'org.mule.api.store.ObjectStoreException',
    'org.mule.api.transaction.TransactionException',
    'org.mule.api.transformer.TransformerException',
    'org.mule.api.transport.NoReceiverForEndpointException',
    'org.mule.model.resolvers.EntryPointNotFoundException',
  ],
  'org.mule.api.endpoint.EndpointException': ['org.mule.api.endpoint.MalformedEndpointException'],
  'org.mule.api.lifecycle.LifecycleException': ['org.mule.api.lifecycle.FatalException'],
  'org.mule.api.lifecycle.FatalException': ['org.mule.retry.RetryPolicyExhaustedException'],
  'org.mule.api.store.ObjectStoreException': [
    'org.mule.api.store.ObjectAlreadyExistsException',
    'org.mule.api.store.ObjectDoesNotExistException',
    'org.mule.api.store.ObjectStoreNotAvaliableException',
  ],
  'org.mule.api.transaction.TransactionException': ['org.mule.transaction.TransactionStatusException'],
  'org.mule.transaction.TransactionStatusException': [
    'org.mule.transaction.IllegalTransactionStateException',
    'org.mule.transaction.TransactionRollbackException',
  ],
  'org.mule.api.MessagingException': [
    'org.mule.api.exception.MessageRedeliveredException',
    'org.mule.routing.CompositeRoutingException',
    'org.mule.routing.correlation.CorrelationTimeoutException',
    'org.mule.api.routing.RoutingException',
    'org.mule.api.routing.filter.FilterUnacceptedException',
    'org.mule.api.transformer.TransformerMessagingException',
    'org.mule.component.ComponentException',
    'org.mule.module.http.internal.request.ResponseValidatorException',
  ],
  'org.mule.api.routing.RoutingException': [
    'org.mule.api.routing.CouldNotRouteOutboundMessageException',
    'org.mule.api.routing.ResponseTimeoutException',
    'org.mule.api.routing.RoutePathNotFoundException',
    'org.mule.api.transport.DispatchException',
    'org.mule.routing.AggregationException',
  ],
};

const superclasses = new Map<string, string>();

/** Lets a module add the exceptions that it throws. Each key is the superclass of the names in its list. */
export function declareExceptions(subclasses: Readonly<Record<string, readonly string[]>>): void {
  for (const [superclass, names] of Object.entries(subclasses)) {
    for (const name of names) superclasses.set(name, superclass);
  }
}

declareExceptions(SUBCLASSES);

export function isKnownException(className: string): boolean {
  return className === 'java.lang.Throwable' || superclasses.has(className);
}

/** A class that nobody declared counts as a direct subclass of `Exception`. */
export function isExceptionSubclass(className: string, ancestor: string): boolean {
  if (className === ancestor) return true;
  if (className === 'java.lang.Throwable') return false;
  return isExceptionSubclass(superclasses.get(className) ?? 'java.lang.Exception', ancestor);
}
