using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ReliaLang.Tests.Docs;

/// <summary>Reads from a compiled assembly which of its types uses which.</summary>
internal static class TypeUses
{
    /// <summary>
    /// For each outermost type, the others that it or a type inside it names, lambdas and iterators too. A constant
    /// leaves no trace, since the compiler copies its value.
    /// </summary>
    public static Dictionary<TypeDefinition, HashSet<TypeDefinition>> In(ModuleDefinition module) =>
        module.Types.ToDictionary(
            type => type,
            type => NamedBy(type).SelectMany(Parts).OfType<TypeDefinition>().Select(Outermost).ToHashSet()
        );

    private static TypeDefinition Outermost(TypeDefinition type) =>
        type.IsNested ? Outermost(type.DeclaringType) : type;

    /// <summary>A type, and those that it is built from: its element type and its type arguments.</summary>
    private static IEnumerable<TypeReference> Parts(TypeReference? type) =>
        type switch
        {
            null => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Parts),
            TypeSpecification built => Parts(built.ElementType),
            _ => [type],
        };

    private static IEnumerable<TypeReference?> NamedBy(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
            .. Constraints(type),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(NamedBy),
            .. type.NestedTypes.SelectMany(NamedBy),
        ];

    private static IEnumerable<TypeReference?> NamedBy(MethodDefinition method)
    {
        List<TypeReference?> types = [.. Signature(method), .. Constraints(method)];
        if (!method.HasBody)
            return types;
        types.AddRange(method.Body.Variables.Select(variable => variable.VariableType));
        types.AddRange(method.Body.ExceptionHandlers.Select(handler => handler.CatchType));
        types.AddRange(method.Body.Instructions.SelectMany(NamedBy));
        return types;
    }

    private static IEnumerable<TypeReference?> NamedBy(Instruction instruction) =>
        instruction.Operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            GenericInstanceMethod method => [.. Signature(method), .. method.GenericArguments],
            MethodReference method => Signature(method),
            _ => [],
        };

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider owner) =>
        owner.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(each => each.ConstraintType);
}
