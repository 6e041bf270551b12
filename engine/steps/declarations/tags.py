"""Words that find each tool in the toolbox: English, then Spanish, whatever the interface's."""

import unicodedata

TAGS = {
    "study": (
        "road, drainage, culvert, ford, bridge, basin, flow, report",
        "carretera, drenaje, estudio, alcantarilla, badén, vado, puente, cuenca, caudal, memoria",
    ),
    "report": (
        "calculation, document, HTML, Word, DOCX",
        "memoria de cálculo, informe, reporte, documento",
    ),
    "export": (
        "schedule, quantities, Excel, xlsx, CAD, DXF, GeoPackage",
        "exportar, relación de obras, metrados, cantidades de obra, plano",
    ),
    "alignment": (
        "import, LandXML, DXF, centreline, Civil 3D, profile",
        "importar, eje, trazo, alineamiento, rasante, progresiva, cadenamiento",
    ),
    "crossings": (
        "stream, road, DEM, station, chainage, sag",
        "cruce, quebrada, arroyo, cauce, carretera, MDE, progresiva, cadenamiento",
    ),
    "basins": (
        "watershed, catchment, delineation, morphometry, concentration time, Kirpich",
        "cuenca, delimitación, parteaguas, morfometría, tiempo de concentración",
    ),
    "subdrains": (
        "subsurface, underdrain, groundwater, geotextile, filter, horizontal drain, blanket",
        "subdrén, subdrenaje, dren francés, nivel freático, geotextil, filtro, capa drenante",
    ),
    "runoff": (
        "curve number, CN, runoff coefficient, land cover, soil",
        "número de curva, escorrentía, escurrimiento, cobertura, suelo",
    ),
    "frequency": (
        "rainfall, annual maxima, distribution, Gumbel, Pearson, goodness of fit",
        "frecuencia, lluvia, precipitación, máximas anuales, distribución, bondad de ajuste",
    ),
    "idf": ("intensity, duration, frequency, rainfall", "intensidad, duración, frecuencia, lluvia"),
    "flows": (
        "discharge, peak, rational, SCS, Creager",
        "caudal, gasto, avenida, método racional",
    ),
    "hydrograph": (
        "storm, hyetograph, losses, routing, Muskingum, reservoir",
        "hidrograma, tormenta, hietograma, pérdidas, tránsito de avenidas, embalse",
    ),
    "returnperiod": ("risk, design life", "periodo de retorno, riesgo, vida útil"),
    "arealrain": (
        "Thiessen, isohyets, gauges, mean rainfall",
        "isoyetas, pluviómetros, precipitación media, lluvia",
    ),
    "deptharea": (
        "storm, mass curve, isohyets",
        "altura, área, duración, tormenta, curva masa, isoyetas",
    ),
    "areastorm": ("hyetograph, transposition", "tormenta de diseño, hietograma, transposición"),
    "unithydrograph": (
        "S-curve, baseflow, recorded flood, Nash",
        "hidrograma unitario, curva S, gasto base, caudal base, avenida registrada",
    ),
    "size": (
        "design, culvert, pipe, box, ford, bridge, headwater",
        "diseño, dimensionar, alcantarilla, tubo, cajón, marco, badén, vado, puente",
    ),
    "ditches": (
        "roadside, relief culvert, cut, crown ditch, kerb, chute",
        "cuneta, alcantarilla de alivio, corte, zanja de coronación, contracuneta, bordillo",
    ),
    "ponds": ("headwater, ponding, backwater", "embalse, remanso, inundación"),
    "fords": ("low-water crossing, dip, vented", "badén, vado, puente vado"),
    "checkculverts": (
        "inventory, capacity, overtopping, blockage, HY-8",
        "alcantarilla, inventario, revisión, capacidad, desborde, obstrucción",
    ),
    "compareculverts": (
        "Talbot, Manning, Bodhaine, classical",
        "alcantarilla, comparación, métodos clásicos",
    ),
    "sections": (
        "cross-section, river, survey, roughness, Manning",
        "sección transversal, río, levantamiento, rugosidad",
    ),
    "slopearea": (
        "slope-area, high-water marks, rating curve, Manning",
        "sección y pendiente, huellas, curva de gastos, aguas máximas",
    ),
    "floodextent": ("inundation, floodplain", "inundación, llanura, mancha"),
    "profile": (
        "backwater, standard step, water surface, HEC-RAS",
        "perfil hidráulico, remanso, paso estándar, NAME",
    ),
    "exportras": ("HEC-RAS, geometry, g01", "exportar, geometría, secciones"),
    "directstep": (
        "gradually varied flow, backwater, channel",
        "paso directo, flujo gradualmente variado, remanso, canal",
    ),
    "channels": (
        "open channel, Manning, normal depth, critical depth, lining, freeboard",
        "canal, tirante normal, tirante crítico, revestimiento, borde libre, máxima eficiencia",
    ),
    "sewers": (
        "storm drain, network, manhole, inlet, invert, rational",
        "alcantarillado pluvial, colector, red, buzón, pozo de visita, sumidero",
    ),
    "sewercases": (
        "circular pipe, part full, Manning",
        "colector, tubería parcialmente llena, tirante, diámetro",
    ),
    "roofs": ("downpipe, collector, building", "techo, cubierta, azotea, bajante, montante"),
    "blocks": ("urban, tributary area, bisector", "manzana, cuadra, área tributaria, bisectriz"),
    "ditchsize": (
        "ditch, crown, toe, bench, lining, spatially varied flow",
        "cuneta, contracuneta, zanja de coronación, banqueta, revestimiento",
    ),
    "kerbs": ("curb, opening, inlet, Izzard, sag", "bordillo, guarnición, aliviadero, sumidero"),
    "chutes": ("down drain, stone, air entrainment", "rápida, lavadero, bajante, derrame"),
    "pipes": (
        "pressure, network, water supply, Hazen-Williams, EPANET, diameter",
        "tubería, presión, red ramificada, red abierta, agua potable, línea de conducción",
    ),
    "pumps": (
        "pump, system curve, operating point, NPSH, cavitation, power",
        "bomba, bombeo, impulsión, curva del sistema, punto de operación, cavitación, potencia",
    ),
    "scour": (
        "pier, abutment, contraction, foundation, HEC-18",
        "socavación, pila, pilar, estribo, contracción, cimentación",
    ),
    "protection": (
        "riprap, gabion, filter, bank",
        "protección, enrocado, enrocamiento, escollera, gavión, filtro",
    ),
}


def tags(tool: str) -> list[str]:
    """Each accented word comes also without its accents, as people type it.

    >>> [word for word in tags("fords") if word.startswith("bad")]
    ['badén', 'baden']
    """
    words = [word for line in TAGS.get(tool, ()) for word in line.split(", ")]
    bare = (unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode() for word in words)
    return list(dict.fromkeys((*words, *bare)))
