// The words that headers are made of, in English, Spanish and Portuguese, without accents. A field says what it means
// in these concepts, so one new word here serves every field and every way to combine it.

/** The words for each concept, besides the concept's own name. */
const SYNONYMS = {
  from:
    'start starts started starting begin beginning began origin orig ori org originating source src outbound ' +
    'departure departures departing depart departed departs dep dept dpt checkout pickup unlock unlocked unplug ' +
    'origen origem inicio inicial comienzo retiro retirada salida saida partida desde desenganche',
  to:
    'end ends ended ending stop stopped finish finished destination dest dst des target ' +
    'arrival arrivals arriving arrive arrived arrives arr return returned checkin dropoff lock locked plug ' +
    'destino fin final fim termino arribo llegada chegada devolucion devolucao entrega hasta enganche',
  station: 'stn dock docking kiosk terminal hub stand estacion estacao cicloestacion ciclo ce',
  airport: 'apt aerodrome airfield port aeropuerto aeroporto aerodromo',
  place: 'location loc point lugar',
  id: 'identifier ident uid uuid key identificador',
  code: 'cd abbr abbreviation codigo cod clave sigla',
  number: 'num no nbr nr numero nro',
  iata: 'faa',
  icao: 'oaci',
  name: 'nombre nome',
  latitude: 'lat latitud',
  longitude: 'lon lng long longitud',
  date: 'dt fecha data',
  time: 'tm hora horario tiempo tempo hhmm',
  year: 'yr yyyy ano anio',
  month: 'mon mo mth mm mes',
  day: 'dd dia',
  week: 'semana',
  period: 'periodo',
  scheduled: 'schedule sched sch schd crs planned plan programada programado prevista previsto',
  actual: 'act real',
  delay: 'delays delayed retraso demora atraso',
  late: 'lateness tarde',
  last: '',
  duration: 'dur duracion duracao',
  elapsed: 'block',
  length: 'len',
  total: '',
  distance: 'dist distancia',
  flight: 'fl flt vlo vuelo voo',
  carrier: 'airline airlines operator aerolinea compania companhia empresa cia',
  aircraft: 'plane airplane aeronave avion',
  tail: 'registration reg matricula',
  air: 'airborne',
  taxi: 'rodaje',
  in: '',
  out: '',
  cancelled: 'canceled cancel cancellation cancelation cancelado cancelacion cancelamento',
  diverted: 'diversion desviado',
  reason: 'cause motivo',
  weather: 'clima',
  nas: 'nationalaviationsystem nationalairsystem airsystem',
  security: 'seguridad seguranca',
  passengers:
    'pax passengercount passengertrips passengermovements passengertraffic passengerjourneys pasajeros passageiros',
  seats: 'seatcount asientos assentos',
  trip: 'ride rental journey travel hire viaje viagem recorrido trayecto corrida',
  bike: 'bicycle cycle vehicle bici bicicleta',
  rider: 'user member customer subscriber passenger client account usuario cliente',
  person:
    'gender sex age birth birthday born dob zip postal postcode email phone ' +
    'genero sexo edad idade nacimiento nascimento correo telefono',
  // These make a column something else than its other words say.
  other:
    'state city country region market wac fips zone timezone address type group groups label tag status blk bucket bin ' +
    'category class count avg average mean median max sum rate ratio percent pct prev previous next first div ' +
    'estimated est predicted wheels gate runway model available capacity quarter ciudad cidade estado pais tipo direccion',
};

export type Concept = keyof typeof SYNONYMS;

/** Words that stand for several concepts, or for none. */
const COMPOUNDS: [words: string, concepts: Concept[]][] = [
  ['datetime timestamp ts', ['date', 'time']],
  ['weekday dow', ['day', 'week']],
  ['yearmonth yyyymm', ['year', 'month']],
  ['yyyymmdd', ['date']],
  ['std', ['scheduled', 'from', 'time']],
  ['sta', ['scheduled', 'to', 'time']],
  ['atd', ['actual', 'from', 'time']],
  ['ata', ['actual', 'to', 'time']],
  ['adep', ['from', 'airport']],
  ['ades', ['to', 'airport']],
  ['the of at on is was by due de del da do na la el en em y e local details aerea operating op unique covered', []],
];

export const VOCABULARY: ReadonlyMap<string, Concept[]> = new Map([
  ...(Object.entries(SYNONYMS) as [Concept, string][]).flatMap(
    ([concept, words]) =>
      `${concept} ${words}`.match(/\S+/g)?.map((word): [string, Concept[]] => [word, [concept]]) ?? [],
  ),
  ...COMPOUNDS.flatMap(([words, concepts]) => words.split(' ').map((word): [string, Concept[]] => [word, concepts])),
]);
